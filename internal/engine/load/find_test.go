package load

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

// TestAddedImport checks files that import what the go command did not list, as fixed ones do.
func TestAddedImport(t *testing.T) {
	dir := t.TempDir()
	tree := fstest.MapFS{}
	for name, content := range map[string]string{
		"go.mod":        "module m\n\ngo 1.24\n",
		"p/p.go":        "package p\n\ntype T int\n",
		"p/in_test.go":  "package p\n",
		"p/out_test.go": "package p_test\n\nimport _ \"m/p\"\n",
		"user/user.go":  "package user\n\nimport \"m/p\"\n\nvar V p.T\n",
	} {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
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
