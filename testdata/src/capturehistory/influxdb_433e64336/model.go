// walkDepots runs its callback in parallel, and the callback appends to a
// shared slice without a lock.
package model

import (
	"fmt"
	//+ "sync"
)

type Depot struct {
	name   string
	ledger any
}

type Fleet struct{ depots []*Depot }

func (f *Fleet) walkDepots(depots []*Depot, visit func(*Depot) error) error {
	outcomes := make(chan error)
	started := 0
	for _, d := range depots {
		started++
		go func(d *Depot) {
			if err := visit(d); err != nil {
				outcomes <- fmt.Errorf("depot %s: %w", d.name, err)
				return
			}
			outcomes <- nil
		}(d)
	}

	var last error
	for i := 0; i < started; i++ {
		if err := <-outcomes; err != nil {
			last = err
		}
	}
	close(outcomes)
	return last
}

func (f *Fleet) CountPlates() int {
	//+ var mu sync.Mutex
	lists := make([][]string, 0, len(f.depots))
	f.walkDepots(f.depots, func(d *Depot) error {
		if l, ok := d.ledger.(interface{ Plates() []string }); ok {
			lists = append(lists, l.Plates()) //-
			//+ plates := l.Plates()
			//+ mu.Lock()
			//+ lists = append(lists, plates)
			//+ mu.Unlock()
		} else {
			return fmt.Errorf("ledger %T lists no plates", d.ledger)
		}
		return nil
	})

	distinct := map[string]bool{}
	for _, list := range lists {
		for _, plate := range list {
			distinct[plate] = true
		}
	}
	return len(distinct)
}
