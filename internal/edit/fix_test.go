package edit

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

var std = importer.Default()

// A sample is a package of one file, in which «» mark a range and ^ a destination.
type sample struct {
	*source.Package
	from, to, dest token.Pos
}

func newSample(t *testing.T, marked string) sample {
	t.Helper()
	plain := strings.NewReplacer("«", "", "»", "", "^", "")
	content := []byte(plain.Replace(marked))
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, filepath.Join(t.TempDir(), "p.go"), content, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}, Defs: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Scopes: map[ast.Node]*types.Scope{},
	}
	files := []*ast.File{file}
	pkg, err := (&types.Config{Importer: std, GoVersion: "go1.24"}).Check("example.com/p", fset, files, info)
	if err != nil {
		t.Fatal(err)
	}
	at := func(mark string) token.Pos {
		before, _, _ := strings.Cut(marked, mark)
		return file.FileStart + token.Pos(len(plain.Replace(before)))
	}
	pass := &analysis.Pass{Fset: fset, Files: files, Pkg: pkg, TypesInfo: info, ReadFile: func(string) ([]byte, error) { return content, nil }}
	return sample{source.NewPackage(pass, inspector.New(files)), at("«"), at("»"), at("^")}
}

// node returns the outermost node that the marks enclose.
func (s sample) node() ast.Node {
	for n := range ast.Preorder(s.Files[0].Syntax) {
		if n.Pos() == s.from && n.End() == s.to {
			return n
		}
	}
	return nil
}

// check makes a fix to marked, as saved with LF and with CRLF. want is the
// result, or if it starts with "error: ", the start of the reason.
func check(t *testing.T, marked, want string, write func(sample, *Fix)) {
	t.Helper()
	for _, eol := range []string{"\n", "\r\n"} {
		s := newSample(t, strings.ReplaceAll("package p\n"+marked, "\n", eol))
		fix := New(s.Package)
		write(s, fix)
		change, err := fix.Finish()
		if reason, ok := strings.CutPrefix(want, "error: "); ok || err != nil {
			if !ok || err == nil || !strings.HasPrefix(err.Error(), reason) {
				t.Errorf("%s\ngot the error %v, want %s", marked, err, want)
			}
			return
		}
		var plan Plan
		plan.Add(change)
		file := s.Files[0]
		if got, want := string(Apply(file.Content(), plan.Edits(s.Package)[file])), strings.ReplaceAll("package p\n"+want, "\n", eol); got != want {
			t.Errorf("got\n%q\nwant\n%q", got, want)
		}
		newSample(t, string(Apply(file.Content(), change[0].Alone(s.Package))))
	}
}

func TestImports(t *testing.T) {
	const call = "\nvar _ = cmp.Or(1)\n"
	for marked, want := range map[string]string{
		"\nvar _ = «1»\n":                                                      "\nimport \"cmp\"\n" + call,
		"\nimport _ \"os\" // why\n\nvar _ = «1»\n":                            "\nimport (\n\t\"cmp\"\n\t_ \"os\" // why\n)\n" + call,
		"\nimport _ \"bytes\"\n\nvar _ = «1»\n":                                "\nimport (\n\t_ \"bytes\"\n\t\"cmp\"\n)\n" + call,
		"\nimport \"os\"\n\nvar _ = «os.Args»\n":                               "\nimport \"cmp\"\n" + call,
		"\nimport . \"os\"\n\nvar _ = «Args»\n":                                "\nimport \"cmp\"\n" + call,
		"\nimport (\n\t_ \"bytes\"\n\t\"os\"\n)\n\nvar _ = «os.Args»\n":        "\nimport (\n\t_ \"bytes\"\n\t\"cmp\"\n)\n" + call,
		"\nimport (\n\t\"cmp\"\n\n\t\"os\"\n)\n\nvar _ = «cmp.Or(os.Stdin)»\n": "\nimport (\n\t\"cmp\"\n)\n" + call,
		"\nimport (_ \"io\"; \"os\")\n\nvar _ = «os.Args»\n":                   "\nimport (_ \"io\"; )\n\nimport \"cmp\"\n" + call,
		"\nimport c \"cmp\"\n\nvar _ = «c.Or(2)»\n":                            "\nimport c \"cmp\"\n\nvar _ = c.Or(1)\n",
		"\nvar cmp = «1»\n":                                                    "error: the name of a package is taken",
	} {
		check(t, marked, want, func(s sample, fix *Fix) { fix.Replace(s.from, s.to, fix.Qualify(s.from, "cmp", "Or")+"(1)") })
	}
	check(t, "\nimport \"os\"\n\nvar _ = «os.Args»\n", "\nvar _ = 1\n", func(s sample, fix *Fix) { fix.Replace(s.from, s.to, "1") })
	check(t, "var _ = «1»", "error: a package is internal", func(s sample, fix *Fix) {
		fix.Replace(s.from, s.to, fix.Qualify(s.from, "example.com/q/internal/seq", "N"))
	})
}

func TestCommentsOfRemovedImports(t *testing.T) {
	const use, call = "\nvar _ = «os.Args»\n", "\nvar _ = cmp.Or(1)\n"
	for marked, want := range map[string]string{
		"\nimport (\n\t\"cmp\"\n\t\"os\" //nolint:depguard // allowed\n\t_ \"sort\"\n)\n": "\nimport (\n\t\"cmp\"\n\t_ \"sort\"\n)\n",
		"\nimport (\n\t\"cmp\"\n\t//nolint:depguard\n\t\"os\"\n\t_ \"sort\"\n)\n":         "\nimport (\n\t\"cmp\"\n\t_ \"sort\"\n)\n",
		"\nimport (\n\t\"cmp\"\n\t\"os\" // for Args\n\t_ \"sort\"\n)\n":                  "\nimport (\n\t\"cmp\"\n\t// for Args\n\n\t_ \"sort\"\n)\n",
		"\nimport \"cmp\"\nimport (\n\t// standard\n\t\"os\"\n\t_ \"sort\"\n)\n":          "\nimport \"cmp\"\nimport (\n\t// standard\n\t_ \"sort\"\n)\n",
		"\nimport \"cmp\"\n\n// for Args\nimport \"os\"\n\n// next\nimport _ \"sort\"\n":  "\nimport \"cmp\"\n\n// for Args\n\n// next\nimport _ \"sort\"\n",
		"\nimport \"cmp\"\nimport \"os\" // for Args\nimport _ \"sort\"\n":                "\nimport \"cmp\"\n// for Args\n\nimport _ \"sort\"\n",
		"\nimport \"cmp\"\n\nimport \"os\" //nolint:depguard\n":                           "\nimport \"cmp\"\n",
	} {
		const first = "\nvar _ = cmp.Or(0)\n"
		check(t, marked+first+use, want+first+call, func(s sample, fix *Fix) { fix.Replace(s.from, s.to, fix.Qualify(s.from, "cmp", "Or")+"(1)") })
	}
	for marked, want := range map[string]string{
		"\n// for Args\nimport \"os\"\n":                            "\nimport \"cmp\"\n\n// for Args\n",
		"\nimport \"os\" //nolint:depguard\n":                       "\nimport \"cmp\"\n",
		"\nimport (\n\t\"os\" //nolint:depguard\n\t_ \"sort\"\n)\n": "\nimport (\n\t\"cmp\"\n\t_ \"sort\"\n)\n",
	} {
		check(t, marked+use, want+call, func(s sample, fix *Fix) { fix.Replace(s.from, s.to, fix.Qualify(s.from, "cmp", "Or")+"(1)") })
	}
}

func TestLayoutAndComments(t *testing.T) {
	for _, test := range []struct{ marked, text, want string }{
		{"func f() {\n\t_ = «1»\n}\n", "func() {\nprintln(`a\nb`)\n}", "func f() {\n\t_ = func() {\n\t\tprintln(`a\nb`)\n\t}\n}\n"},
		{"func f() {\n\t_ = «1 + // why\n\t\t2»\n}\n", "3", "func f() {\n\t// why\n\t_ = 3\n}\n"},
		{"func f() {\n\t_ = «1 + /* a\n b */ 2»\n}\n", "3 /* a\nb */", "func f() {\n\t_ = 3 /* a\n\tb */\n}\n"},
		{"var _ = «1»\n", "func() {\n// a:\n//   b\nprint()\n}", "var _ = func() {\n\t// a:\n\t//   b\n\tprint()\n}\n"},
		{"//go:nosplit\nfunc f() { _ = «1» }\n", "2", "error: a directive restricts"},
		{"«//go:noinline\nfunc f() {}»\n", "func f() {}", "error: a directive would move"},
	} {
		check(t, test.marked, test.want, func(s sample, fix *Fix) { fix.Replace(s.from, s.to, test.text) })
	}
}

func TestDelete(t *testing.T) {
	for marked, want := range map[string]string{
		"\nvar a int\n\n«var b int»\n\nvar c int\n":        "\nvar a int\n\nvar c int\n",
		"\nvar a int\n\n«var b int»\n":                     "\nvar a int\n",
		"func f() {\n\t«println()»\n\n\tprint()\n}\n":      "func f() {\n\tprint()\n}\n",
		"func f() {\n\t«println()» // why\n\tprint()\n}\n": "func f() {\n\t// why\n\tprint()\n}\n",
		"func f() { «println()»; print() }\n":              "func f() { print() }\n",
	} {
		check(t, marked, want, func(s sample, fix *Fix) { fix.Delete(s.node()) })
	}
}

func TestMove(t *testing.T) {
	for marked, want := range map[string]string{
		"var n = 1\nvar _ = «n + 1»\nfunc f() { _ = ^0 }\n":             "var n = 1\nvar _ = n + 1\nfunc f() { _ = n + 1 }\n",
		"var n = 1\nvar _ = «n + 1»\nfunc f(n int) { _ = ^0 }\n":        "error: a name means something else",
		"var _ = «len(\"\")»\nfunc f(len int) { _ = ^0 }\n":             "error: a name means something else",
		"var _ = «func(n int) { _ = n }»\nfunc f(n bool) { _ = ^0 }\n":  "var _ = func(n int) { _ = n }\nfunc f(n bool) { _ = func(n int) { _ = n } }\n",
		"import \"os\"\nvar _ = «os.Args»\nfunc f(os int) { _ = ^0 }\n": "error: the name of a package is taken",
	} {
		check(t, marked, want, func(s sample, fix *Fix) { fix.Replace(s.dest, s.dest+1, fix.Move(s.from, s.to, s.dest, nil)) })
	}
}

func TestType(t *testing.T) {
	for _, written := range []string{
		"map[string][]*[2]byte", "func(int, ...rune) (error, any)", "chan (<-chan int)", "chan<- func()",
		"struct{ n int `json:\"n\"`; error }", "interface{ error; m(int) bool }", "g[g[int]]",
	} {
		const head = "type g[T any] []T\nvar _ "
		check(t, head+"«"+written+"»\n", head+written+"\n", func(s sample, fix *Fix) {
			fix.Replace(s.from, s.to, fix.Type(s.from, s.Info.TypeOf(s.node().(ast.Expr))))
		})
	}
	check(t, "func f() { type t int; var _ «t» }\nvar _ ^int\n", "error: a name means something else", func(s sample, fix *Fix) {
		fix.Insert(s.dest, fix.Type(s.dest, s.Info.TypeOf(s.node().(ast.Expr))))
	})
}

func TestFreshName(t *testing.T) {
	s := newSample(t, "package p\nvar v int\nfunc f(v2 int) {\n^println()\nv3 := 0\n«{ v4 := v3; _ = v4 }»\n}\n")
	fix := New(s.Package)
	if got := fix.FreshName(s.dest, "v", s.node()) + " " + fix.FreshName(s.dest, "v", s.node()) + " " + fix.FreshName(s.dest, "type"); got != "v5 v6 type2" {
		t.Errorf("got %s", got)
	}
}
