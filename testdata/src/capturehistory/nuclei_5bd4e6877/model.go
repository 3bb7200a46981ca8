// A result callback remembers the last miss in a local variable, and a probe may call it from several goroutines.
package model

import (
	//+ "sync"
	"sync/atomic"

	"capturehistory/nuclei_5bd4e6877/probe"
)

type sink interface {
	WriteHit(*probe.Reading) bool
	WriteMiss(*probe.Reading)
}

type survey struct {
	probes      []probe.Probe
	out         sink
	stopAtFirst bool
}

func (s *survey) execute(site string) (bool, error) {
	hit := &atomic.Bool{}
	earlier := make(map[string]any)

	//+ mu := &sync.Mutex{}
	var lastMiss *probe.Reading
	reportMiss := func(r *probe.Reading) {
		if !hit.Load() {
			s.out.WriteMiss(r)
		}
	}

	for _, p := range s.probes {
		err := p.ExecuteWithResults(site, earlier, func(r *probe.Reading) {
			if !r.Matched {
				//+ mu.Lock()
				lastMiss = r
				//+ mu.Unlock()
			} else {
				if s.out.WriteHit(r) {
					hit.Store(true)
				} else {
					//+ mu.Lock()
					lastMiss = r
					//+ mu.Unlock()
				}
			}
		})
		if err != nil {
			return false, err
		}
		if hit.Load() && s.stopAtFirst {
			break
		}
	}
	if lastMiss != nil {
		reportMiss(lastMiss)
	}
	return hit.Load(), nil
}
