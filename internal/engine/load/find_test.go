package load

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

// TestAddedImport checks files that import what the go command did not list, as fixed ones do.
func TestAddedImport(t *testing.T) {
	dir := writeTree(t, map[string]string{
		"go.mod":        "module m\n\ngo 1.24\n",
		"p/p.go":        "package p\n\ntype T int\n",
		"p/in_test.go":  "package p\n",
		"p/out_test.go": "package p_test\n\nimport _ \"m/p\"\n",
		"user/user.go":  "package user\n\nimport \"m/p\"\n\nvar V p.T\n",
	})
	g, err := Load(t.Context(), Request{Dir: dir, Patterns: []string{"./p"}, Tests: true})
	if err != nil {
		t.Fatal(err)
	}
	check := func(p *Package, content string) error {
		_, err := p.Check(map[string][]byte{p.Files[0]: []byte(content)})
		return err
	}
	for range 2 {
		if err := check(g.Targets[0].External, `package p_test; import ("m/p"; "m/user"); var _ p.T = user.V`); err != nil {
			t.Errorf("user must share the test's p: %v", err)
		}
		g.Targets[0].Release()
	}
	if err := check(g.Targets[0].Plain, `package p; import _ "m/user"`); err == nil || !strings.Contains(err.Error(), "import cycle") {
		t.Errorf("got %v, want an import cycle", err)
	}
}

func TestImportCycleInTests(t *testing.T) {
	dir := writeTree(t, map[string]string{
		"go.mod":        "module m\n\ngo 1.24\n",
		"p/p.go":        "package p\n\ntype T int\n",
		"p/in_test.go":  "package p\n\nimport \"m/user\"\n\nvar V = user.V\n",
		"p/out_test.go": "package p_test\n\nimport \"m/p\"\n\nvar _ = p.V\n",
		"user/user.go":  "package user\n\nimport \"m/p\"\n\nvar V p.T\n",
	})
	g, err := Load(t.Context(), Request{Dir: dir, Patterns: []string{"./p"}, Tests: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range g.Targets[0].Parts() {
		if _, err := p.Check(nil); err == nil || !strings.Contains(err.Error(), "import cycle") {
			t.Errorf("%s: got %v, want an import cycle", p.ID, err)
		}
	}
}

func TestMorePatternsThanOneCommandLineHolds(t *testing.T) {
	files := map[string]string{"go.mod": "module m\n\ngo 1.24\n"}
	var patterns []string
	for i := range maxCommandLine/200 + 1 {
		name := fmt.Sprintf("p%0200d", i)
		files[name+"/p.go"] = fmt.Sprintf("package p\n\nimport _ \"m/p%0200d\"\n", maxCommandLine/200)
		if i == maxCommandLine/200 {
			files[name+"/p.go"] = "package p\n"
		}
		patterns = append(patterns, "./"+name)
	}
	g, err := Load(t.Context(), Request{Dir: writeTree(t, files), Patterns: patterns})
	if err != nil {
		t.Fatal(err)
	}
	if len(g.Targets) != len(patterns) {
		t.Errorf("%d targets for %d patterns", len(g.Targets), len(patterns))
	}
}

func writeTree(t *testing.T, files map[string]string) string {
	dir, tree := t.TempDir(), fstest.MapFS{}
	for name, content := range files {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
	return dir
}
