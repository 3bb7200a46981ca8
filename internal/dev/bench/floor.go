package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"

	"github.com/funclint/funclint/internal/engine/load"
)

// typeCheck does what funclint must do before any rule runs: it lists, parses
// and type-checks the packages of pattern and their tests, with the same collector.
func typeCheck(pattern string) error {
	debug.SetGCPercent(200)
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	graph, err := load.Load(context.Background(), load.Request{Dir: dir, Patterns: []string{pattern}, Tests: true})
	if err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, target := range graph.Targets {
		group.Go(func() error {
			defer target.Release()
			for _, part := range target.Parts() {
				checked, err := part.Check(nil)
				if err != nil {
					return err
				}
				checked.Release()
			}
			return nil
		})
	}
	return group.Wait()
}
