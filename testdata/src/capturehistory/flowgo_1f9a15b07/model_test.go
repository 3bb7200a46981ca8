// A periodic job appends to a slice that the test reads after only a pause.
package model

import (
	//+ "sync"
	"testing"
	"time"

	"capturehistory/flowgo_1f9a15b07/runner"
	"capturehistory/flowgo_1f9a15b07/testutil"
	"example.com/ext/flowgo_1f9a15b07/require"
)

// alternating returns the first n steps of jobs that never overlap.
func alternating(n int) []string {
	steps := make([]string, n)
	for i := range steps {
		steps[i] = []string{"open", "shut"}[i%2]
	}
	return steps
}

func TestJobsDoNotOverlap(t *testing.T) {
	//+ mu := sync.Mutex{}
	r := runner.New()
	testutil.RequireCloseBefore(t, r.Ready(), 10*time.Second)
	steps := make([]string, 0)
	r.LaunchPeriodically(func() {
		//+ mu.Lock()
		steps = append(steps, "open")
		//+ mu.Unlock()
		time.Sleep(10 * time.Millisecond)
		//+ mu.Lock()
		steps = append(steps, "shut")
		//+ mu.Unlock()
	}, 5*time.Millisecond, 0)

	<-time.After(40 * time.Millisecond)

	//+ mu.Lock()
	require.Equal(t, alternating(len(steps)), steps)
	//+ mu.Unlock()
	testutil.RequireCloseBefore(t, r.Done(), 10*time.Second)
	require.Equal(t, alternating(len(steps)/2*2), steps)
}
