// Package probe takes readings at a site.
package probe

import (
	"sync"
	"time"
)

type Reading struct {
	Values  map[string]any
	Matched bool
}

type Probe interface {
	Name() string
	ExecuteWithResults(site string, earlier map[string]any, report func(*Reading)) error
}

// Depth takes its samples in parallel if Threads is set.
type Depth struct{ Samples, Threads int }

func (d *Depth) Name() string { return "depth" }

func (d *Depth) ExecuteWithResults(site string, earlier map[string]any, report func(*Reading)) error {
	if d.Threads > 0 {
		return d.executeParallel(site, report)
	}
	for n := range d.Samples {
		d.sample(site, n, report)
	}
	return nil
}

func (d *Depth) executeParallel(site string, report func(*Reading)) error {
	var wg sync.WaitGroup
	slots := make(chan struct{}, d.Threads)
	for n := range d.Samples {
		slots <- struct{}{}
		wg.Add(1)
		go func(n int) {
			defer wg.Done()
			d.sample(site, n, report)
			<-slots
		}(n)
	}
	wg.Wait()
	return nil
}

func (d *Depth) sample(site string, n int, report func(*Reading)) {
	time.Sleep(time.Millisecond)
	report(&Reading{Values: map[string]any{site: n}})
}
