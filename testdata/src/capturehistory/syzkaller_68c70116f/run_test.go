//go:build driver

package model

import (
	"testing"
	"time"
)

func TestRun(t *testing.T) {
	for range 5 {
		TestShout(t)
	}
	// Give any goroutine that is left over time to run.
	time.Sleep(20 * time.Millisecond)
}
