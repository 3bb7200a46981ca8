//go:build go1.21

// Each goroutine reads the range variable, so some stations are read twice and
// others never.
package model

import (
	"errors"
	"strings"
	"sync"
)

type Sink interface{ Add(station string) error }

type Weather struct{ Stations []string }

func (w *Weather) read(station string, sink Sink) error { return sink.Add(station) }

func (w *Weather) Gather(sink Sink) error {
	var wg sync.WaitGroup
	outcomes := make(chan error, len(w.Stations)*2)

	for _, s := range w.Stations {
		wg.Add(1)
		go func() { //-
			outcomes <- w.read(s, sink) //-
			//+ go func(station string) {
			//+ outcomes <- w.read(station, sink)
			wg.Done()
		}() //-
		//+ }(s)
	}

	wg.Wait()
	close(outcomes)

	var faults []string
	for err := range outcomes {
		if err != nil {
			faults = append(faults, err.Error())
		}
	}
	if len(faults) > 0 {
		return errors.New(strings.Join(faults, "; "))
	}
	return nil
}
