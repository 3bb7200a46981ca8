// Not run: these functions race, so what they print differs from run to run.
// TestRaceDetectorAgrees runs them under the race detector, before and after the fixes.

package racy
