//go:build driver

package model

import (
	"testing"
	"time"
)

// The race needs an Add that comes just before the Wait, so it takes many tries.
func TestRun(t *testing.T) {
	for start := time.Now(); time.Since(start) < 200*time.Millisecond; {
		TestQuoteInProgress(t)
	}
}
