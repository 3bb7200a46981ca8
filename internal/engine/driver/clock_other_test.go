//go:build !unix

package driver_test

import "time"

var started = time.Now()

// processorTime makes do with the wall clock on this system.
func processorTime() time.Duration { return time.Since(started) }
