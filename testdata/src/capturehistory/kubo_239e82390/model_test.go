//go:build go1.21

// The goroutine takes the loop index as an argument, but two log calls still
// read the loop's own variable.
package model

import (
	"sync"
	"testing"

	"capturehistory/kubo_239e82390/eventlog"
)

var log = eventlog.Logger("lanes")

type belt struct{ load, loaded chan struct{} }

func newLoader() (chan belt, func()) {
	belts := make(chan belt)
	return belts, func() {
		b := belt{make(chan struct{}), make(chan struct{})}
		belts <- b
		for range b.load {
			b.loaded <- struct{}{}
		}
	}
}

func SubtestLanes(t *testing.T, lanes int) {
	belts, serve := newLoader()

	var wg sync.WaitGroup
	for n := 0; n < lanes; n++ {
		wg.Add(1)
		go func(lane int) {
			defer wg.Done()

			go serve()
			log.Debugf("lane %d wants a belt", n) //-
			//+ log.Debugf("lane %d wants a belt", lane)
			b := <-belts
			log.Debugf("lane %d has a belt", n) //-
			//+ log.Debugf("lane %d has a belt", lane)

			for n := 0; n < 4; n++ {
				b.load <- struct{}{}
				<-b.loaded
				log.Debugf("lane %d loaded crate %d", lane, n)
			}
			close(b.load)
		}(n)
	}
	wg.Wait()
}
