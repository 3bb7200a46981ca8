package capture_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

var (
	bugLine = regexp.MustCompile(`(?m)^.*//-$`)
	fixLine = regexp.MustCompile(`(?m)^\s*// ?\+ `)
)

// TestRealBugs runs the rules on models of bugs that public projects have fixed, and that the rules were tuned on.
// Each must be found unless its heading says "missed", and no corrected twin may be.
func TestRealBugs(t *testing.T) {
	dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", "capturerecall"))
	paths, err := filepath.Glob(filepath.Join(dir, "lib", "*.go"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no models: ", err)
	}
	findings := ruletest.Findings(t, capture.Rules, dir)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for heading, found := range foundUnder(string(content), "lib/"+filepath.Base(path), findings) {
			if found == strings.HasSuffix(heading, "missed") {
				t.Errorf("%s: found = %t", heading, found)
			}
		}
	}
	correct(t, dir)
	for _, finding := range ruletest.Findings(t, capture.Rules, dir) {
		t.Errorf("in a corrected twin: %s", finding)
	}
}

// correct turns the models in dir into their twins.
func correct(t *testing.T, dir string) {
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		content, err := os.ReadFile(path)
		if err == nil {
			ruletest.WriteFile(t, path, fixLine.ReplaceAllString(bugLine.ReplaceAllString(string(content), ""), ""))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// foundUnder says for each heading in the content of file whether one of findings lies under it.
func foundUnder(content, file string, findings []string) map[string]bool {
	found, heading := map[string]bool{}, ""
	for i, line := range strings.Split(content, "\n") {
		if name, ok := strings.CutPrefix(line, "// == "); ok {
			heading = name
		}
		here := func(finding string) bool { return strings.HasPrefix(finding, file+":"+strconv.Itoa(i+1)+":") }
		if heading != "" {
			found[heading] = found[heading] || slices.ContainsFunc(findings, here)
		}
	}
	return found
}
