// Package assert holds checks that let the test go on when they fail.
package assert

import "reflect"

type TestingT interface {
	Errorf(format string, args ...any)
}

func Equal(t TestingT, want, got any) bool {
	same := reflect.DeepEqual(want, got)
	if !same {
		t.Errorf("got %v, want %v", got, want)
	}
	return same
}
