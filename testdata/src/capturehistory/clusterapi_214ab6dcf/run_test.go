//go:build driver

package model

import (
	"testing"
	"time"
)

func TestRun(t *testing.T) {
	for range 3 {
		s := &sweeper{period: time.Minute}
		if err := s.start(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}
