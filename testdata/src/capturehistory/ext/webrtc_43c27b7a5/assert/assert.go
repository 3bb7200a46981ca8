// Package assert stands in for an assertion library.
package assert

// TestingT is the part of a test that the checks need.
type TestingT interface {
	Errorf(format string, args ...any)
}

func NoError(t TestingT, err error) {
	if err != nil {
		t.Errorf("got error %v", err)
	}
}

func Equal(t TestingT, want, got any) {
	if want != got {
		t.Errorf("got %v, want %v", got, want)
	}
}

func True(t TestingT, ok bool) { Equal(t, true, ok) }

func False(t TestingT, ok bool) { Equal(t, false, ok) }
