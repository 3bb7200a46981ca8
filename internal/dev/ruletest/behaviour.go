package ruletest

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/modfile"

	"github.com/funclint/funclint/internal/rule"
)

// SameBehaviour fixes the module in dir with set. The module must compile
// afterwards, with its tests and with the tag "extra". Each package's func Run,
// or func main, must print what it did before, or what its output.golden says.
//
// A package that the fixes change must print something, or else have a comment that says why not:
//
//	// Not run: its functions race, so TestRaceDetectorAgrees runs them.
func SameBehaviour(t *testing.T, set *rule.Set, dir string) {
	t.Helper()
	before := readPackages(t, dir)
	want := outputs(t, dir, before, func(pkg string) bool { return !exists(filepath.Join(dir, pkg, "output.golden")) })
	Fix(t, set, dir)
	for _, tags := range []string{"", "extra"} {
		Go(t, dir, "list", "-trimpath", "-test", "-export", "-tags="+tags, "./...")
	}
	after := readPackages(t, dir)
	got := outputs(t, dir, after, func(string) bool { return true })
	for _, pkg := range slices.Sorted(maps.Keys(before)) {
		if golden, err := os.ReadFile(filepath.Join(dir, pkg, "output.golden")); err == nil {
			want[pkg] = strings.TrimSpace(string(golden))
		}
		if got[pkg] != want[pkg] {
			t.Errorf("after the fixes %s prints the wrong thing:\n%s", pkg, firstDifference(got[pkg], want[pkg]))
		}
		if err := checkIsRun(before[pkg], after[pkg], got[pkg]); err != nil {
			t.Errorf("%s: %v", pkg, err)
		}
	}
}

// checkIsRun checks that a package, given by its source before and after the
// fixes, has printed something to compare if it needs to.
func checkIsRun(before, after, printed string) error {
	switch excused := saysWhyNotRun.MatchString(before); {
	case excused && printed != "":
		return errors.New(`it is run, so delete its "Not run" comment`)
	case !excused && printed == "" && before != after:
		return errors.New(`the fixes change it, but it prints nothing; give it a func Run, or a comment "// Not run: REASON"`)
	}
	return nil
}

// readPackages returns the Go source of each folder in dir, all its files in one string.
func readPackages(t *testing.T, dir string) map[string]string {
	t.Helper()
	packages := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		packages[path.Dir(name)] += string(content) + "\n"
		return err
	}))
	return packages
}

func firstDifference(got, want string) string {
	gotLines, wantLines := append(strings.Split(got, "\n"), "(the end)"), append(strings.Split(want, "\n"), "(the end)")
	i := 0
	for i < min(len(gotLines), len(wantLines))-1 && gotLines[i] == wantLines[i] {
		i++
	}
	return fmt.Sprintf("line %d\n got: %s\nwant: %s", i+1, gotLines[i], wantLines[i])
}

// Go runs the go command in dir and returns its standard output.
func Go(t testing.TB, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

const runner = `package main

import (
	"fmt"
%s)

func try(name string, run func()) {
	fmt.Printf("\n@@ %%s\n", name)
	defer func() {
		if r := recover(); r != nil {
			fmt.Println("panic:", r)
		}
	}()
	run()
}

func main() {
%s}
`

var (
	declaresRun   = regexp.MustCompile(`(?m)^func Run\(\) \{`)
	declaresMain  = regexp.MustCompile(`(?m)^func main\(\) \{`)
	saysWhyNotRun = regexp.MustCompile(`(?m)^// Not run: \S`)
	heading       = regexp.MustCompile(`(?m)^@@ `)
)

// outputs returns what each wanted package prints. All the funcs Run go into one program.
func outputs(t *testing.T, dir string, packages map[string]string, wanted func(pkg string) bool) map[string]string {
	t.Helper()
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	must(t, err)
	var imports, calls strings.Builder
	printed, programs := map[string]string{}, 0
	for _, pkg := range slices.Sorted(maps.Keys(packages)) {
		switch {
		case !wanted(pkg):
		case declaresRun.MatchString(packages[pkg]):
			programs++
			fmt.Fprintf(&imports, "\tp%d %q\n", programs, path.Join(modfile.ModulePath(gomod), pkg))
			fmt.Fprintf(&calls, "\ttry(%q, p%d.Run)\n", pkg, programs)
		case declaresMain.MatchString(packages[pkg]):
			programs++
			printed[pkg] = strings.TrimSpace(Go(t, dir, "run", "-trimpath", "./"+pkg))
		}
	}
	if calls.Len() == 0 {
		return printed
	}
	main := filepath.Join(dir, "runall")
	WriteFile(t, filepath.Join(main, "main.go"), fmt.Sprintf(runner, &imports, &calls))
	for _, part := range heading.Split(Go(t, dir, "run", "-trimpath", "./runall"), -1)[1:] {
		pkg, text, _ := strings.Cut(part, "\n")
		printed[pkg] = strings.TrimSpace(text)
	}
	must(t, os.RemoveAll(main))
	if len(printed) != programs {
		t.Fatalf("only %d of %d programs ran", len(printed), programs)
	}
	return printed
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}
