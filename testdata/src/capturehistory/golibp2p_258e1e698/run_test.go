//go:build driver

package model

import (
	"runtime"
	"testing"
)

// With one processor the first worker counts its request before the second
// lookup begins, so the order of the answers is fixed and only the race is left.
func TestRun(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	TestSecondLookupSucceeds(t)
}
