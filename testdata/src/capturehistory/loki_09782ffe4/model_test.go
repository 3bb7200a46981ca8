// The test empties a slice that a fake's callback reads from a polling
// goroutine; only a sleep on the fake clock lies between the two.
package model

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

type lister interface{ List() []string }

type fakeLister struct{ listFunc func() []string }

func (f *fakeLister) List() []string { return f.listFunc() }

type scanner struct {
	source lister
	every  time.Duration
}

func (s *scanner) Run(ctx context.Context, report func(int)) {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
			timer.Reset(s.every)
			report(len(s.source.List()))
		}
	}
}

func TestScannerForgets(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var wg sync.WaitGroup
		defer wg.Wait()
		//+ var mu sync.Mutex
		printers := []string{"hall", "attic", "cellar"}
		fake := &fakeLister{listFunc: func() []string {
			//+ mu.Lock()
			//+ defer mu.Unlock()
			return printers
		}}
		s := &scanner{source: fake, every: time.Minute}
		var known atomic.Int64
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		wg.Go(func() {
			s.Run(ctx, func(n int) { known.Store(int64(n)) })
		})
		synctest.Wait()
		if known.Load() != 3 {
			t.Fatal("printers are missing")
		}
		//+ mu.Lock()
		printers = printers[:0]
		//+ mu.Unlock()
		time.Sleep(s.every + time.Second)
		if known.Load() != 0 {
			t.Fatal("printers are left over")
		}
	})
}
