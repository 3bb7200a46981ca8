//go:build unix

package driver_test

import (
	"syscall"
	"time"
)

// processorTime is a clock that other processes do not disturb.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on a wrong argument.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
