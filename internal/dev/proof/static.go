package main

import (
	"fmt"
	"log"

	"github.com/funclint/funclint/internal/engine/driver"
)

// checkAlone type-checks each fix by itself.
func (t *tree) checkAlone() {
	log.Print("type-checking each fix alone")
	for _, o := range t.outcomes {
		for _, f := range o.Before.Findings {
			if !f.HasFix() {
				continue
			}
			t.alone++
			if err := driver.CheckAlone(t.graph, f); err != nil {
				t.faults = append(t.faults, fault{[]string{f.Rule}, fmt.Sprintf("%s:%d: the fix alone does not compile: %v", f.File, f.Start.Line, err)})
			}
		}
	}
	for _, target := range t.graph.Targets {
		target.Release()
	}
}
