// Bench times funclint beside modernize and `go list`, on the same packages.
//
//	go run ./internal/dev/bench [flags] [std] [FOLDER...]
//
// Run it in funclint's own module, from which it builds both linters. It works
// on a copy of the standard library, or of the module in each folder, and prints
// the ratio of the medians for four kinds of run.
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
	warmRuns = flag.Int("warm", 7, "`number` of each of the other runs")
	edited   = flag.String("edit", "", "edit this `package` (default: the one that imports most from other modules)")
)

func main() {
	flag.Parse()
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
	for i, name := range subjects {
		s, err := newSubject(name, filepath.Join(work, fmt.Sprint(i)))
		if err != nil {
			return err
		}
		fmt.Printf("%s, editing %s\n%-24s %-26s %-26s %s\n", name, s.edited, "run", "funclint: CPU, wall, peak", "baseline", "ratios")
		for _, r := range s.races(filepath.Join(work, "funclint"), filepath.Join(work, "modernize")) {
			if r.runs < 1 {
				continue
			}
			ours, theirs, err := s.race(r)
			if err != nil {
				return err
			}
			fmt.Printf("%-24s %-26v %-26v %.2f %.2f %.2f of %s\n", r.name, ours, theirs,
				ours.cpu/theirs.cpu, ours.wall/theirs.wall, ours.megabytes/theirs.megabytes, r.against)
		}
	}
	return nil
}

// races returns the comparisons, in the order in which they must be run.
func (s *subject) races(funclint, modernize string) []race {
	lint := command{[]string{funclint, s.pattern}, 1}
	list := command{[]string{"go", "list", "-deps", "-test", s.pattern}, 0}
	empty := filepath.Join(s.work, "gocache")
	cached, uncached := []string{"FUNCLINT_CACHE=" + filepath.Join(s.work, "cache")}, []string{"FUNCLINT_CACHE=off"}
	return []race{{
		name: "empty caches", runs: *coldRuns, env: append(uncached, "GOCACHE="+empty), before: func() error { return os.RemoveAll(empty) },
		ours: lint, against: "modernize", theirs: []command{{[]string{modernize, s.pattern}, 3}},
	}, {
		name: "nothing changed", runs: *warmRuns, env: cached, warmUp: true,
		ours: lint, against: "go list", theirs: []command{list},
	}, {
		name: "after a one-line edit", runs: *warmRuns, env: cached, before: s.edit,
		ours: lint, against: "go list", theirs: []command{list},
	}, {
		name: "-new-from-rev, no cache", runs: *warmRuns, env: uncached, before: s.edit,
		ours:    command{[]string{funclint, "-new-from-rev=HEAD", s.pattern}, 1},
		against: "go list, then funclint on that package", theirs: []command{list, {[]string{funclint, s.edited}, 1}},
	}}
}
