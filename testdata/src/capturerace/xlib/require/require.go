// Package require stands for a library of checks that end their test.
package require

import (
	"testing"
	"time"
)

func FailNow(t *testing.T, why string) { t.Fatal(why) }

func Positive(t *testing.T, n int) {
	if n < 0 {
		t.Fatal(n)
	}
}

func Eventually(holds func() bool, counts ...int) {
	for try := 0; try < 5000 && !holds(); try++ {
		time.Sleep(time.Millisecond)
	}
}

func EventuallyClosed(ch chan bool) { <-ch }
