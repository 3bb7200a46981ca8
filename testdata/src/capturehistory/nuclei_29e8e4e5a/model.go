// A result callback writes to a plain map, and a probe may call it from several goroutines.
package model

import (
	"sync/atomic"

	"capturehistory/nuclei_29e8e4e5a/probe"
	//+ "example.com/ext/nuclei_29e8e4e5a/maps"
)

type survey struct {
	probes      []probe.Probe
	matched     *atomic.Bool
	stopAtFirst bool
}

func (s *survey) execute(site string, report func(*probe.Reading)) error {
	earlier := make(map[string]any) //-
	//+ earlier := maps.NewSyncLockMap[string, any]()
	for _, p := range s.probes {
		//+ err := p.ExecuteWithResults(site, earlier.GetAll(), func(r *probe.Reading) {
		err := p.ExecuteWithResults(site, earlier, func(r *probe.Reading) { //-
			if r == nil {
				return
			}
			if name := p.Name(); name != "" {
				for k, v := range r.Values {
					earlier[name+"."+k] = v //-
					//+ _ = earlier.Set(name+"."+k, v)
				}
			}
			if r.Matched {
				s.matched.CompareAndSwap(false, true)
			}
			report(r)
		})
		if err != nil {
			return err
		}
		if s.matched.Load() && s.stopAtFirst {
			break
		}
	}
	return nil
}
