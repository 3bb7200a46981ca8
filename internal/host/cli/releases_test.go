package cli

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var record = flag.String("record", "", "record the results of the release `NAME=BINARY` for TestReleases")

const releases = "testdata/releases"

// TestReleases makes the usual calls of the command, and wants each to give what it
// gave in every release: the exit code, the findings, the changed files and the fields of each format.
func TestReleases(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the results were recorded on Linux")
	}
	module, err := txtar.ParseFile(filepath.Join(releases, "module.txtar"))
	must(t, err)
	calls := strings.Split(strings.TrimSpace(string(module.Comment)), "\n")[1:]
	if name, binary, ok := strings.Cut(*record, "="); ok {
		var results txtar.Archive
		for _, call := range calls {
			results.Files = append(results.Files, txtar.File{Name: call, Data: []byte(strings.Join(observe(t, binary, module, call), "\n"))})
		}
		must(t, os.WriteFile(filepath.Join(releases, name+".results"), txtar.Format(&results), 0o666))
	}

	recorded := map[string]map[string][]string{} // by call and release
	names, err := filepath.Glob(filepath.Join(releases, "*.results"))
	must(t, err)
	for _, name := range names {
		results, err := txtar.ParseFile(name)
		must(t, err)
		for _, result := range results.Files {
			if recorded[result.Name] == nil {
				recorded[result.Name] = map[string][]string{}
			}
			recorded[result.Name][filepath.Base(name)] = strings.Split(strings.TrimSpace(string(result.Data)), "\n")
		}
	}
	for _, call := range calls {
		t.Run(call, func(t *testing.T) {
			t.Parallel()
			compare(t, observe(t, "funclint", module, call), recorded[call])
		})
	}
}

// compare passes over a release that failed at the call, unless all did.
func compare(t *testing.T, got []string, byRelease map[string][]string) {
	if len(byRelease) == 0 {
		t.Fatal("no release has a result; see -record")
	}
	worked := false
	for release, want := range byRelease {
		if want[0] == "exit 2" {
			continue
		}
		worked = true
		// A format may gain fields.
		kept := slices.DeleteFunc(slices.Clone(got), func(fact string) bool { return strings.HasPrefix(fact, "field ") && !slices.Contains(want, fact) })
		if !slices.Equal(kept, want) {
			t.Errorf("got\n%s\nbut %s has\n%s", strings.Join(kept, "\n"), release, strings.Join(want, "\n"))
		}
	}
	if !worked && got[0] != "exit 2" {
		t.Errorf("got %s for a call that every release refused", got[0])
	}
}

// wording matches the message of a finding, which may change, and captures what stands around it.
var wording = regexp.MustCompile(`^(\S+:\d+:\d+: |::\w+ .*?::).*?(\(\w+/[\w-]+\))?$`)

// observe makes a call in a copy of module, and returns its exit code and then the other facts, sorted.
func observe(t *testing.T, binary string, module *txtar.Archive, call string) []string {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	for _, file := range module.Files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, file.Name)), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, file.Name), file.Data, 0o777))
	}
	words := strings.Fields(call)
	first := slices.IndexFunc(words, func(word string) bool { return !strings.HasPrefix(word, "GO") })
	cmd := exec.Command(binary, words[first:]...)
	cmd.Dir = dir
	cmd.Env = slices.Concat(cmd.Environ(), []string{"FUNCLINT_CACHE=off", "GOFLAGS=", "GOWORK="}, words[:first])
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	out = bytes.ReplaceAll(out, []byte(dir+"/"), nil)

	var facts []string
	var tree any
	if json.Unmarshal(out, &tree) == nil {
		facts = fields(nil, "", tree)
	} else {
		for line := range strings.Lines(string(out)) {
			facts = append(facts, "output "+strconv.Quote(wording.ReplaceAllString(strings.TrimSuffix(line, "\n"), "$1$2")))
		}
	}
	for _, file := range module.Files {
		if now, _ := os.ReadFile(filepath.Join(dir, file.Name)); !bytes.Equal(now, file.Data) {
			facts = append(facts, "changed "+file.Name)
		}
	}
	slices.Sort(facts)
	return slices.Insert(slices.Compact(facts), 0, fmt.Sprint("exit ", cmd.ProcessState.ExitCode()))
}

// fields adds the path and type of each field in tree, and the values that say what was found where.
func fields(facts []string, path string, tree any) []string {
	switch tree := tree.(type) {
	case map[string]any:
		for key, value := range tree {
			facts = fields(facts, path+"/"+key, value)
		}
		return facts
	case []any:
		for _, value := range tree {
			facts = fields(facts, path, value)
		}
		return facts
	}
	if name := filepath.Base(path); name == "posn" || name == "rule" || name == "ruleId" || name == "safety" {
		return append(facts, fmt.Sprint("value ", path, " ", tree))
	}
	return append(facts, fmt.Sprintf("field %s %T", path, tree))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
