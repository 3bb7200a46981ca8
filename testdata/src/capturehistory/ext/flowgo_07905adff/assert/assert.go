// Package assert holds checks that let the test go on.
package assert

import (
	"reflect"
	"testing"
)

func Equal(t testing.TB, want, got any) {
	if !reflect.DeepEqual(want, got) {
		t.Errorf("got %v, want %v", got, want)
	}
}
