// Package require holds checks that end the test.
package require

import (
	"reflect"
	"testing"
)

func Equal(t testing.TB, want, got any) {
	if !reflect.DeepEqual(want, got) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func NoError(t testing.TB, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func Error(t testing.TB, err error) {
	if err == nil {
		t.Fatal("want an error")
	}
}
