package ruletest

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/mod/modfile"

	"github.com/funclint/funclint/internal/rule"
)

// SameBehaviour fixes the module in dir with set. The module must compile
// afterwards, with its tests and with the tag "extra", and each package's func
// Run must print what it did before, or what the package's output.golden says.
func SameBehaviour(t *testing.T, set *rule.Set, dir string) {
	t.Helper()
	want := outputs(t, dir, func(pkg string) bool { return !exists(filepath.Join(dir, pkg, "output.golden")) })
	Fix(t, set, dir)
	for _, tags := range []string{"", "extra"} {
		Go(t, dir, "list", "-trimpath", "-test", "-export", "-tags="+tags, "./...")
	}
	for pkg, got := range outputs(t, dir, func(string) bool { return true }) {
		if golden, err := os.ReadFile(filepath.Join(dir, pkg, "output.golden")); err == nil {
			want[pkg] = strings.TrimSpace(string(golden))
		}
		if got != want[pkg] {
			t.Errorf("after the fixes %s prints the wrong thing:\n%s", pkg, firstDifference(got, want[pkg]))
		}
	}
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
	declaresRun = regexp.MustCompile(`(?m)^func Run\(\) \{`)
	heading     = regexp.MustCompile(`(?m)^@@ `)
)

// outputs runs the func Run of each wanted package, all in one program.
func outputs(t *testing.T, dir string, wanted func(pkg string) bool) map[string]string {
	t.Helper()
	gomod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	must(t, err)
	var imports, calls strings.Builder
	seen := map[string]bool{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, path))
		if pkg := filepath.ToSlash(filepath.Dir(path)); declaresRun.Match(content) && wanted(pkg) && !seen[pkg] {
			seen[pkg] = true
			fmt.Fprintf(&imports, "\tp%d %q\n", len(seen), strings.TrimSuffix(modfile.ModulePath(gomod)+"/"+pkg, "/."))
			fmt.Fprintf(&calls, "\ttry(%q, p%d.Run)\n", pkg, len(seen))
		}
		return err
	}))
	printed := map[string]string{}
	if len(seen) == 0 {
		return printed
	}
	main := filepath.Join(dir, "runall")
	WriteFile(t, filepath.Join(main, "main.go"), fmt.Sprintf(runner, &imports, &calls))
	for _, part := range heading.Split(Go(t, dir, "run", "-trimpath", "./runall"), -1)[1:] {
		pkg, text, _ := strings.Cut(part, "\n")
		printed[pkg] = strings.TrimSpace(text)
	}
	must(t, os.RemoveAll(main))
	if len(printed) != len(seen) {
		t.Fatalf("only %d of %d programs ran", len(printed), len(seen))
	}
	return printed
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
