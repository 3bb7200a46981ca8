// Bench times funclint beside modernize and `go list`, on the same packages.
//
//	go run ./internal/dev/bench [flags] [std] [FOLDER...]
//
// Run it in funclint's own module, from which it builds both linters. It works
// on a copy of the standard library, or of the module in each folder, and prints
// the ratio of the medians for each kind of run. Then it prints how the time of
// generated modules grows with their size.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

var (
	coldRuns = flag.Int("cold", 2, "`number` of cold runs of each linter; 0 skips them")
	diffRuns = flag.Int("diff", 3, "`number` of runs with and without -diff; 0 skips them")
	warmRuns = flag.Int("warm", 7, "`number` of each of the other runs")
	scale    = flag.Bool("scale", true, "also time generated modules at two sizes")
	floor    = flag.Bool("floor", false, "only parse and type-check the pattern that is the argument, as a baseline")
	edited   = flag.String("edit", "", "edit this `package` (default: the one that imports most from other modules)")
)

func main() {
	flag.Parse()
	if *floor {
		if err := typeCheck(flag.Arg(0)); err != nil {
			log.Fatal(err)
		}
		return
	}
	subjects := flag.Args()
	if len(subjects) == 0 {
		subjects = []string{"std"}
	}
	work, err := os.MkdirTemp("", "funclint-bench-")
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(run(work, subjects), os.RemoveAll(work)); err != nil {
		log.Fatal(err)
	}
}

func run(work string, subjects []string) error {
	build := exec.Command("go", "build", "-o", work, "./cmd/funclint", "golang.org/x/tools/go/analysis/passes/modernize/cmd/modernize")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	for i, name := range subjects {
		s, err := newSubject(name, filepath.Join(work, fmt.Sprint(i)))
		if err != nil {
			return err
		}
		fmt.Printf("%s, editing %s\n%-28s %-26s %-26s %s\n", name, s.edited, "run", "CPU, wall, peak", "baseline", "ratios")
		for _, r := range s.races(filepath.Join(work, "funclint"), filepath.Join(work, "modernize"), self) {
			if r.runs < 1 {
				continue
			}
			costs, err := s.race(r)
			if err != nil {
				return err
			}
			theirs := costs[len(r.ours)]
			for i, e := range r.ours {
				ours := costs[i]
				fmt.Printf("%-28s %-26v %-26v %.2f %.2f %.2f of %s\n", e.name, ours, theirs,
					ours.cpu/theirs.cpu, ours.wall/theirs.wall, ours.megabytes/theirs.megabytes, r.against)
			}
		}
	}
	if !*scale {
		return nil
	}
	growth := exec.Command("go", "test", "./internal/engine/driver", "-run=^$", "-bench=Scale", "-benchtime=1x")
	growth.Stdout, growth.Stderr = os.Stdout, os.Stderr
	return growth.Run()
}

// races returns the comparisons, in the order in which they must be run.
func (s *subject) races(funclint, modernize, self string) []race {
	lint := command{[]string{funclint, s.pattern}, 1}
	list := command{[]string{"go", "list", "-deps", "-test", s.pattern}, 0}
	empty := filepath.Join(s.work, "gocache")
	cached, uncached := []string{"FUNCLINT_CACHE=" + filepath.Join(s.work, "cache")}, []string{"FUNCLINT_CACHE=off"}
	return []race{{
		runs: *coldRuns, env: append(uncached, "GOCACHE="+empty), before: func() error { return os.RemoveAll(empty) },
		ours:    []entrant{{"empty caches", lint}, {"parsing and checking alone", command{[]string{self, "-floor", s.pattern}, 0}}},
		against: "modernize", theirs: []command{{[]string{modernize, s.pattern}, 3}},
	}, {
		runs: *diffRuns, env: uncached,
		ours:    []entrant{{"-diff, no cache", command{[]string{funclint, "-diff", s.pattern}, 1}}},
		against: "a run without -diff", theirs: []command{lint},
	}, {
		runs: *warmRuns, env: cached, warmUp: true,
		ours: []entrant{{"nothing changed", lint}}, against: "go list", theirs: []command{list},
	}, {
		runs: *warmRuns, env: cached, before: s.edit,
		ours: []entrant{{"after a one-line edit", lint}}, against: "go list", theirs: []command{list},
	}, {
		runs: *warmRuns, env: uncached, before: s.edit,
		ours:    []entrant{{"-new-from-rev, no cache", command{[]string{funclint, "-new-from-rev=HEAD", s.pattern}, 1}}},
		against: "go list, then funclint on that package", theirs: []command{list, {[]string{funclint, s.edited}, 1}},
	}}
}
