package main

import (
	"fmt"
	"log"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/report/finding"
)

// checkAlone type-checks each fix by itself.
func (t *tree) checkAlone() {
	log.Print("type-checking each fix alone")
	var mu sync.Mutex
	var checks errgroup.Group
	checks.SetLimit(runtime.GOMAXPROCS(0))
	for i, o := range t.outcomes {
		target := t.graph.Targets[i]
		fixable := slices.DeleteFunc(slices.Clone(o.Before.Findings), func(f finding.Finding) bool { return !f.HasFix() })
		t.alone += len(fixable)
		checks.Go(func() error {
			defer target.Release()
			for _, f := range fixable {
				if err := driver.CheckAlone(target, f); err != nil {
					mu.Lock()
					t.faults = append(t.faults, fault{[]string{f.Rule}, fmt.Sprintf("%s:%d: the fix alone does not compile: %v", f.File, f.Start.Line, err)})
					mu.Unlock()
				}
			}
			return nil
		})
	}
	_ = checks.Wait() // Failures are faults, not errors.
}
