package capture_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

// TestRaceDetectorAgrees runs each exported function of the race fixtures under
// the race detector. Those of packages racy and unseen must race, those of ordered
// must not, and those of racy/own*.go, which have fixes, must not once fixed.
func TestRaceDetectorAgrees(t *testing.T) {
	dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", "capturerace"))
	needRaceDetector(t, dir)
	t.Run("reported", func(t *testing.T) { referee(t, dir, "racy/*.go", true) })
	t.Run("unseen", func(t *testing.T) { referee(t, dir, "unseen/*.go", true) })
	t.Run("silent", func(t *testing.T) { referee(t, dir, "ordered/*.go", false) })
	ruletest.Fix(t, capture.Rules, dir)
	t.Run("fixed", func(t *testing.T) { referee(t, dir, "racy/own*.go", false) })
}

func needRaceDetector(t *testing.T, dir string) {
	if testing.Short() || strings.TrimSpace(ruletest.Go(t, dir, "env", "CGO_ENABLED")) != "1" {
		t.Skip("the race detector needs cgo and a few seconds")
	}
}

func referee(t *testing.T, dir, files string, wantRace bool) {
	pkg := filepath.Join(dir, filepath.Dir(files))
	names, source := harness(t, filepath.Join(dir, files))
	ruletest.WriteFile(t, filepath.Join(pkg, "referee_test.go"), source)
	binary := filepath.Join(t.TempDir(), "referee.exe")
	ruletest.Go(t, pkg, "test", "-trimpath", "-race", "-vet=off", "-c", "-o", binary)

	// The detector has no false alarms, but a lucky schedule can hide a race.
	tries := map[bool]int{true: 30, false: 1}[wantRace]
	for _, name := range names {
		raced, output := false, ""
		for try := 0; try < tries && !raced; try++ {
			cmd := exec.Command(binary, "-test.run=^Test"+name+"$", "-test.parallel=8")
			cmd.Env = append(cmd.Environ(), "GORACE=halt_on_error=1 atexit_sleep_ms=0")
			out, err := cmd.CombinedOutput()
			output = string(out)
			if raced = strings.Contains(output, "DATA RACE"); err != nil && !raced && !wantRace {
				t.Errorf("%s: %v\n%s", name, err, output)
			}
		}
		if raced != wantRace {
			t.Errorf("%s: raced = %v, want %v\n%s", name, raced, wantRace, output)
		}
	}
}

// harness returns the exported functions of the files that match pattern, and
// a test file that runs each and lets its goroutines finish.
func harness(t *testing.T, pattern string) (names []string, source string) {
	paths, err := filepath.Glob(pattern)
	if err != nil {
		t.Fatal(err)
	}
	var tests strings.Builder
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv == nil && fn.Name.IsExported() {
				names = append(names, fn.Name.Name)
				fmt.Fprintf(&tests, "func Test%s(t *testing.T) { %[1]s(%s); time.Sleep(20 * time.Millisecond) }\n",
					fn.Name, strings.Repeat("t", fn.Type.Params.NumFields()))
			}
		}
	}
	if len(names) == 0 {
		t.Fatalf("no functions in %s", pattern)
	}
	return names, fmt.Sprintf("package %s\n\nimport (\"testing\"; \"time\")\n\n%s", filepath.Base(filepath.Dir(pattern)), &tests)
}
