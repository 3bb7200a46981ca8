//go:build !unix

package main

import (
	"math"
	"os"
)

// peakMegabytes is not known on this system.
func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
