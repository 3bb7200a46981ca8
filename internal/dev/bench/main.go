// Bench times funclint beside modernize and `go list`, on the same packages.
//
//	go run ./internal/dev/bench [-dir FOLDER] [-runs N] [packages]
//
// Run it in funclint's own module, from which it builds both linters. The
// default packages are std. It prints the median of each figure.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// warmRuns is larger than the number of cold runs, since these are short.
const warmRuns = 11

func main() {
	dir := flag.String("dir", ".", "analyse packages of the module in this `folder`")
	runs := flag.Int("runs", 3, "`number` of cold runs of each linter")
	flag.Parse()
	patterns := flag.Args()
	if len(patterns) == 0 {
		patterns = []string{"std"}
	}
	work, err := os.MkdirTemp("", "funclint-bench-")
	if err != nil {
		log.Fatal(err)
	}
	b := bench{dir: *dir, work: work, patterns: patterns}
	if err := errors.Join(b.run(max(*runs, 1)), os.RemoveAll(work)); err != nil {
		log.Fatal(err)
	}
}

type bench struct {
	dir, work string
	patterns  []string
}

// A contender is a command, and the exit code by which it says that it has findings.
type contender struct {
	args     []string
	findings int
}

func (b bench) run(runs int) error {
	build := exec.Command("go", "build", "-o", b.work, "./cmd/funclint", "golang.org/x/tools/go/analysis/passes/modernize/cmd/modernize")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	funclint := contender{[]string{filepath.Join(b.work, "funclint")}, 1}
	modernize := contender{[]string{filepath.Join(b.work, "modernize")}, 3}
	list := contender{[]string{"go", "list", "-deps", "-test"}, 0}

	empty := filepath.Join(b.work, "gocache")
	ours, theirs, err := b.race(runs, funclint, modernize, func() error { return os.RemoveAll(empty) }, "GOCACHE="+empty, "FUNCLINT_CACHE=off")
	if err != nil {
		return err
	}
	fmt.Printf("empty caches:    funclint %v, modernize %v; ratios %.2f of the time, %.2f of the memory\n",
		ours, theirs, ours.seconds/theirs.seconds, ours.megabytes/theirs.megabytes)

	cache := "FUNCLINT_CACHE=" + filepath.Join(b.work, "cache")
	if _, err := b.measure(funclint, cache); err != nil {
		return err
	}
	if ours, theirs, err = b.race(warmRuns, funclint, list, func() error { return nil }, cache); err != nil {
		return err
	}
	fmt.Printf("nothing changed: funclint %v, go list %v; ratio %.2f of the time\n", ours, theirs, ours.seconds/theirs.seconds)
	return nil
}

// race runs two commands in turn, so that both meet the same noise, and returns their medians.
func (b bench) race(runs int, first, second contender, reset func() error, env ...string) (cost, cost, error) {
	var costs [2][]cost
	for range runs {
		for i, c := range []contender{first, second} {
			if err := reset(); err != nil {
				return cost{}, cost{}, err
			}
			one, err := b.measure(c, env...)
			if err != nil {
				return cost{}, cost{}, err
			}
			costs[i] = append(costs[i], one)
		}
	}
	return median(costs[0]), median(costs[1]), nil
}

// A cost is wall time, and the peak resident memory of the largest process.
type cost struct{ seconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%.2f s %.0f MB", c.seconds, c.megabytes) }

func (b bench) measure(c contender, env ...string) (cost, error) {
	cmd := exec.Command(c.args[0], slices.Concat(c.args[1:], b.patterns)...)
	cmd.Dir = b.dir
	cmd.Env = append(cmd.Environ(), env...)
	start := time.Now()
	out, err := cmd.CombinedOutput()
	elapsed := time.Since(start)
	if err != nil && cmd.ProcessState.ExitCode() != c.findings {
		return cost{}, fmt.Errorf("%s: %w\n%s", c.args[0], err, out[max(0, len(out)-2000):])
	}
	return cost{elapsed.Seconds(), peakMegabytes(cmd.ProcessState)}, nil
}

func median(costs []cost) cost {
	var seconds, megabytes []float64
	for _, c := range costs {
		seconds, megabytes = append(seconds, c.seconds), append(megabytes, c.megabytes)
	}
	slices.Sort(seconds)
	slices.Sort(megabytes)
	return cost{seconds[len(costs)/2], megabytes[len(costs)/2]}
}
