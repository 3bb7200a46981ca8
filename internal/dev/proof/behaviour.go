package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/engine/driver"
)

// retries is how often a package whose results differ is run again on both
// sides. A test that then agrees at least once is noted as flaky.
const retries = 4

// changed returns the outcome that has fixed each package, by import path.
func (t *tree) changed() map[string]*driver.Outcome {
	byDir, byPath := map[string]*driver.Outcome{}, map[string]*driver.Outcome{}
	for _, o := range t.outcomes {
		for _, file := range o.Files {
			byDir[filepath.Dir(file.Name)] = o
		}
	}
	for _, target := range t.graph.Targets {
		if o := byDir[target.Dir()]; o != nil {
			byPath[target.Path] = o
		}
	}
	return byPath
}

// checkBehaviour builds everything, and vets and tests the changed packages, before and after.
func (t *tree) checkBehaviour(ctx context.Context) error {
	changed := t.changed()
	if len(changed) == 0 {
		return nil
	}
	paths := slices.Sorted(maps.Keys(changed))
	var complaints [2][]string
	var runs [2]results
	for side, name := range []string{"before", "after"} {
		if err := t.setFixed(side == 1); err != nil {
			return err
		}
		log.Printf("%s: building, then vetting %d packages", name, len(paths))
		complaints[side] = append(t.complaints(ctx, []string{"list", "-export", "-f="}, t.patterns), t.complaints(ctx, []string{"vet"}, paths)...)
		for _, port := range t.ports {
			log.Printf("%s: vetting for %s", name, port)
			complaints[side] = append(complaints[side], t.vetFor(ctx, port, paths)...)
		}
		if t.test {
			log.Printf("%s: testing", name)
			runs[side] = t.runTests(ctx, paths)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, line := range complaints[1] {
		if !slices.Contains(complaints[0], line) {
			t.faults = append(t.faults, fault{text: "new from go build or go vet: " + line})
		}
	}
	return cmp.Or(t.compare(ctx, changed, runs), ctx.Err())
}

// vetFor vets those of the packages that have files for port. It marks each complaint with the port.
func (t *tree) vetFor(ctx context.Context, port string, paths []string) []string {
	goos, goarch, _ := strings.Cut(port, "/")
	env := []string{"GOOS=" + goos, "GOARCH=" + goarch, "CGO_ENABLED=0"}
	// One package that cannot be loaded would keep vet from all the others.
	list := exec.CommandContext(ctx, "go", append([]string{"list", "-e", "-f={{if not .Incomplete}}{{.ImportPath}}{{end}}"}, paths...)...)
	list.Dir = t.dir
	list.Env = append(list.Environ(), env...)
	out, err := list.Output()
	if err != nil {
		t.faults = append(t.faults, fault{text: fmt.Sprintf("go list for %s: %v", port, err)})
	}
	loadable := strings.Fields(string(out))
	var lines []string
	if len(loadable) > 0 {
		lines = t.complaints(ctx, []string{"vet"}, loadable, env...)
	}
	for _, path := range paths {
		if !slices.Contains(loadable, path) {
			lines = append(lines, path+" cannot be loaded")
		}
	}
	for i, line := range lines {
		lines[i] = port + ": " + line
	}
	return lines
}

var lineAndColumn = regexp.MustCompile(`:\d+(:\d+)?`)

// complaints returns what a go command prints, without the positions, which fixes move.
func (t *tree) complaints(ctx context.Context, command, packages []string, env ...string) []string {
	cmd := exec.CommandContext(ctx, "go", slices.Concat(command, packages)...)
	cmd.Dir = t.dir
	cmd.Env = append(cmd.Environ(), env...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	if cmd.Run() == nil {
		return nil
	}
	return strings.Split("go "+command[0]+" fails\n"+lineAndColumn.ReplaceAllString(stderr.String(), ""), "\n")
}

// A test is a test, subtest or example, or with no name, a whole package.
type test struct{ Package, Test string }

func (id test) isSubtest() bool { return strings.Contains(id.Test, "/") }

// results says of each test whether it passed, failed or was skipped.
type results map[test]string

func (t *tree) runTests(ctx context.Context, paths []string, flags ...string) results {
	args := []string{"test", "-json", "-vet=off", "-short=" + strconv.FormatBool(t.short), "-skip=" + t.skip, "-timeout=" + t.timeout.String()}
	cmd := exec.CommandContext(ctx, "go", slices.Concat(args, flags, paths)...)
	cmd.Dir = t.dir
	out, _ := cmd.Output() // Failures are among the events.
	got := results{}
	for line := range bytes.Lines(out) {
		var event struct {
			test
			Action string
		}
		if json.Unmarshal(line, &event) == nil && slices.Contains([]string{"pass", "fail", "skip"}, event.Action) {
			got[event.test] = event.Action
		}
	}
	for _, path := range paths {
		if got[test{path, ""}] == "" && ctx.Err() == nil {
			t.faults = append(t.faults, fault{text: "go test gave no result for " + path})
		}
	}
	return got
}

func (t *tree) compare(ctx context.Context, changed map[string]*driver.Outcome, runs [2]results) error {
	all := maps.Clone(runs[0])
	maps.Copy(all, runs[1])
	differing := map[string][]test{}
	for _, id := range slices.SortedFunc(maps.Keys(all), func(a, b test) int { return strings.Compare(a.Package+" "+a.Test, b.Package+" "+b.Test) }) {
		switch {
		case id.isSubtest() && (runs[0][id] == "" || runs[1][id] == ""):
			continue // Its name may hold a port, a time or a line number.
		case runs[0][id] != runs[1][id]:
			differing[id.Package] = append(differing[id.Package], id)
		case runs[0][id] == "fail" && id.Test == "":
			t.notes = append(t.notes, id.Package+" has failures both before and after")
		}
		if id.Test != "" {
			t.tests++
		}
	}
	for _, path := range slices.Sorted(maps.Keys(differing)) {
		left, err := t.retry(ctx, differing[path], runs)
		if err != nil {
			return err
		}
		for _, id := range left {
			t.blame(changed[path], "%s %s: %s before, %s after", path, id.Test, cmp.Or(runs[0][id], "not run"), cmp.Or(runs[1][id], "not run"))
		}
	}
	return nil
}

// retry returns those of one package's tests for which no result before is ever also seen after.
func (t *tree) retry(ctx context.Context, tests []test, first [2]results) ([]test, error) {
	seen := [2][]results{{first[0]}, {first[1]}}
	agrees := func(id test) bool {
		return slices.ContainsFunc(seen[0], func(before results) bool {
			return slices.ContainsFunc(seen[1], func(after results) bool { return before[id] != "" && before[id] == after[id] })
		})
	}
	path := tests[0].Package
	for i := 0; i < 2*retries && ctx.Err() == nil && slices.ContainsFunc(tests, func(id test) bool { return !agrees(id) }); i++ {
		side := i % 2
		if first[1][test{path, ""}] != "pass" {
			side = 1 - side // Start with the side that failed.
		}
		log.Printf("running %s again", path)
		if err := t.setFixed(side == 1); err != nil {
			return nil, err
		}
		seen[side] = append(seen[side], t.runTests(ctx, []string{path}, "-count=1"))
	}
	return slices.DeleteFunc(tests, func(id test) bool {
		if agrees(id) && id.Test != "" {
			t.notes = append(t.notes, fmt.Sprintf("%s %s is flaky", path, id.Test))
		}
		return agrees(id)
	}), nil
}
