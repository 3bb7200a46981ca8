package cli

import (
	"os"
	"runtime/debug"
)

// tuneCollector trades some memory for time, unless the user has chosen.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
}
