// Package require stands in for an assertion library.
package require

// TestingT is the part of a test that the checks need.
type TestingT interface {
	Fatalf(format string, args ...any)
}

func NoError(t TestingT, err error) {
	if err != nil {
		t.Fatalf("got error %v", err)
	}
}

func Equal(t TestingT, want, got any) {
	if want != got {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func True(t TestingT, ok bool) { Equal(t, true, ok) }

func False(t TestingT, ok bool) { Equal(t, false, ok) }
