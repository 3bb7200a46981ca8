// Every goroutine asks the one captured rig for a new session,
// and making a session writes to the rig.
package model

import (
	"sync"
	"testing"

	"example.com/ext/dolt_15836cdcc/enginetest"
	"example.com/ext/dolt_15836cdcc/require"
)

func TestManyClerks(t *testing.T) {
	bench := newRig()
	defer bench.Close()
	ledger := &enginetest.Engine{}

	clerks := 10
	working := sync.WaitGroup{}
	working.Add(clerks)
	outcomes := make([]error, clerks)

	//+ sessions := make([]*enginetest.Session, clerks)
	//+ for n := 0; n < clerks; n++ {
	//+ 	sessions[n] = enginetest.NewSession(bench)
	//+ }
	for n := 0; n < clerks; n++ {
		go func(seat int) {
			defer working.Done()
			session := enginetest.NewSession(bench) //-
			//+ session := sessions[seat]
			outcomes[seat] = ledger.Query(session, "open the books")
		}(n)
	}

	working.Wait()
	for seat, err := range outcomes {
		require.NoError(t, err, seat)
	}
}
