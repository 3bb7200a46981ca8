// Package require holds checks that end the test when they fail.
package require

type TestingT interface {
	Errorf(format string, args ...any)
	FailNow()
}

func NoError(t TestingT, err error, notes ...any) {
	if err != nil {
		t.Errorf("got error %v %v", err, notes)
		t.FailNow()
	}
}
