package source_test

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/source"
)

// open loads the one package of a module for Go 1.16, with its tests.
func open(t *testing.T, files map[string]string) *source.Package {
	t.Helper()
	dir := t.TempDir()
	files["go.mod"] = "module example.com/p\n\ngo 1.16\n"
	for name, content := range files {
		ruletest.WriteFile(t, filepath.Join(dir, name), content)
	}
	t.Setenv("GOOS", "linux")
	graph, err := load.Load(t.Context(), load.Request{Dir: dir, Patterns: []string{"."}, Tests: true})
	if err != nil {
		t.Fatal(err)
	}
	checked, err := graph.Targets[0].Parts()[0].Check(nil)
	if err != nil {
		t.Fatal(err)
	}
	return source.NewPackage(checked.Pass(), inspector.New(checked.Syntax))
}

func TestUnseen(t *testing.T) {
	p := open(t, map[string]string{
		"a.go":          "package p\n",
		"a_windows.go":  "package p\n\nimport \"sort\"\n\n// prose\nvar top, text = sort.Ints, `quoted\n// ` + tail\n\nfunc (t T) method(local int) {}\n",
		"a_plan9.s":     "TEXT ·fast(SB),0,$0\n",
		"b_windows.go":  "package p\n\nfunc broken( {\n",
		"a_ext_test.go": "package p_test\n\nvar external int\n",
	})
	for name, want := range map[string]string{
		"top": "mentioned declared", "tail": "mentioned", "method": "mentioned", "local": "mentioned", "sort": "mentioned imported",
		"fast": "mentioned", "broken": "mentioned declared imported", "prose": "", "quoted": "", "to": "", "external": "",
	} {
		var got []string
		for i, has := range []bool{p.UnseenMentions(name), p.UnseenDeclares(name), p.UnseenImports(name)} {
			if has {
				got = append(got, []string{"mentioned", "declared", "imported"}[i])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestBuilds(t *testing.T) {
	p := open(t, map[string]string{
		"a.go":       "package p\n\nvar plain int\n",
		"a_linux.go": "package p\n\nvar suffixed int\n",
		"b.go":       "//go:build linux && go1.18\n\npackage p\n\nvar tagged int\n",
		"c.go":       "//go:build go1.22\n\npackage p\n\nvar modern int\n",
		"a_test.go":  "package p\n\nvar test int\n",
	})
	at := func(name string) token.Pos { return p.Types.Scope().Lookup(name).Pos() }
	for pair, want := range map[[2]string]bool{
		{"plain", "test"}: true, {"plain", "tagged"}: true, {"suffixed", "tagged"}: true,
		{"test", "plain"}: false, {"suffixed", "plain"}: false, {"tagged", "suffixed"}: false,
	} {
		if got := p.CompiledWith(at(pair[0]), at(pair[1])); got != want {
			t.Errorf("CompiledWith(%s, %s) = %t", pair[0], pair[1], got)
		}
	}
	for name, want := range map[string]string{"plain": "go1.16", "tagged": "go1.18", "modern": "go1.22"} {
		if got := p.GoVersion(at(name)); got != want {
			t.Errorf("the file of %s is for %s, want %s", name, got, want)
		}
	}
}

// TestIndexes compares Uses, Def and Lookup with go/types, on names that hide each other.
func TestIndexes(t *testing.T) {
	var code strings.Builder
	code.WriteString("package p\n\ntype T struct{ v0 int }\n")
	for i := range 30 {
		fmt.Fprintf(&code, "var v%[1]d = func(t T) int { v%[2]d := t.v0; if v%[1]d := v%[2]d; v%[1]d > 0 { return v%[1]d }; return w%[1]d }\nvar w%[1]d int\n", i, i+1)
	}
	p := open(t, map[string]string{"a.go": code.String()})
	uses := map[types.Object]int{}
	for id, obj := range p.Info.Uses {
		if uses[obj]++; obj.Parent() != nil && p.Lookup(id.Pos(), id.Name) != obj {
			t.Errorf("Lookup does not find %s", p.Position(id.Pos()))
		}
	}
	for id, obj := range p.Info.Defs {
		if obj == nil {
			continue
		}
		if def, ok := p.Def(obj); !ok || def.Node() != ast.Node(id) || len(p.Uses(obj)) != uses[obj] {
			t.Errorf("%s: found %t with %d uses, want %d", p.Position(id.Pos()), ok, len(p.Uses(obj)), uses[obj])
		}
	}
}

func TestCanImportInTheStandardLibrary(t *testing.T) {
	graph, err := load.Load(t.Context(), load.Request{Dir: ".", Patterns: []string{"flag", "math/bits"}})
	if err != nil {
		t.Fatal(err)
	}
	// slices imports math/bits, and the tests within maps import testing, which imports flag.
	want := map[string]string{"flag": "cmp slices", "math/bits": "cmp"}
	for _, target := range graph.Targets {
		checked, err := target.Plain.Check(nil)
		if err != nil {
			t.Fatal(err)
		}
		p := source.NewPackage(checked.Pass(), inspector.New(checked.Syntax))
		allowed := slices.DeleteFunc([]string{"cmp", "maps", "slices"}, func(path string) bool { return p.CanImport(path) != nil })
		if got := strings.Join(allowed, " "); got != want[target.Path] {
			t.Errorf("%s may import %q, want %q", target.Path, got, want[target.Path])
		}
	}
}

// TestFind looks for every value, near the start of its declaration and far into it.
func TestFind(t *testing.T) {
	p := open(t, map[string]string{"a.go": "package p\n\nfunc f(s []int) (rows [][][]int) {\n" +
		strings.Repeat("\trows = append(rows, [][]int{{1}, {}, s[:(2+s[0])]})\n", 100) + "\treturn\n}\n"})
	for e, tv := range p.Info.Types {
		if at, ok := p.Find(e); tv.IsValue() && (!ok || at.Node() != e) {
			t.Errorf("%s: %s is not found", p.Position(e.Pos()), types.ExprString(e))
		}
	}
}

func TestExternalTestsSeeOnlyTestFiles(t *testing.T) {
	p := open(t, map[string]string{
		"a_test.go":         "package p_test\n",
		"a_windows_test.go": "package p_test\n\nvar theirs int\n",
		"a_windows.go":      "package p\n\nvar others int\n",
	})
	if !p.UnseenDeclares("theirs") || p.UnseenMentions("others") {
		t.Errorf("declares theirs: %t, mentions others: %t", p.UnseenDeclares("theirs"), p.UnseenMentions("others"))
	}
}
