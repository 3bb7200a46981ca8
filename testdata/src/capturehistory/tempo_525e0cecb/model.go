// The callback fills one captured slice under a lock, but the filter may hand that
// slice back, and the caller reads it while the next call fills it again.
package model

import (
	"sync"

	"capturehistory/tempo_525e0cecb/crates"
)

type Grader struct {
	mu      sync.Mutex
	request *crates.Request
}

func Compile(least int) *Grader {
	filter := newFilter(least)
	request := &crates.Request{}
	g := &Grader{request: request}

	single := make([]*crates.Fruit, 1) //-
	request.Sift = func(f *crates.Fruit) ([]*crates.Fruit, error) {
		g.mu.Lock()
		defer g.mu.Unlock()
		single[0] = f         //-
		return filter(single) //-
		//+ return filter([]*crates.Fruit{f})
	}
	return g
}

// Do may be called for several crates at once.
func (g *Grader) Do(from crates.Fetcher) (int, error) { return from.Fetch(*g.request) }

// The filter returns its argument when it drops nothing.
func newFilter(least int) func([]*crates.Fruit) ([]*crates.Fruit, error) {
	return func(all []*crates.Fruit) ([]*crates.Fruit, error) {
		var kept []*crates.Fruit
		for _, f := range all {
			if f.Grams >= least {
				kept = append(kept, f)
			}
		}
		if len(kept) == len(all) {
			return all, nil
		}
		return kept, nil
	}
}
