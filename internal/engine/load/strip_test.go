package load

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/funclint/funclint/internal/engine/exports"
)

var outlines = map[string]string{
	"func F() { if x { `}` } /* } */ '}'; \"\\\"}\" // }\n}":      "func F() {}",
	"var M = map[string]struct{ N int }{\"a\": {1}}":              "var M = map[string]struct{ N int }{}",
	"var A = [...]struct{ N [len([2]int{1})]int }{{}, {}, 7: {}}": "var A = [...]struct{ N [len([2]int{})]int }{{}, {}, 7: {}}",
	"var A, B = [ ... ][]int{{1}, {2}}, []int{3}":                 "var A, B = [ ... ][]int{{}, {}}, []int{}",
	"type H struct{}; var A = [...][len([1]H{{}})]byte{{1}, {2}}": "type H struct{}; var A = [...][len([1]H{})]byte{{}, {}}",
	"var A = [...][len([...]int{1, 2})]int{{1}, {2}, {3}}":        "var A = [...][len([...]int{1, 2})]int{{}, {}, {}}",
	"var A = [...]func([len([1]int{})]int){nil, nil}":             "var A = [...]func([len([1]int{})]int){nil, nil}",
	"type T struct /* c */ { N int `a:\"{\"` }":                   "type T struct   { N int `a:\"{\"` }",
	"type construct []int; var C = construct{1}":                  "type construct []int; var C = construct{}",
	"func F() interface{ M() } { return nil }":                    "func F() interface{ M() } {}",
	"const A = 4 / 2 /* \n */ const B = '\\''":                    "const A = 4 / 2 \n const B = '\\''",
}

func TestOutline(t *testing.T) {
	for src, want := range outlines {
		if got := string(Outline([]byte(src))); got != want {
			t.Errorf("Outline(%q) = %q, want %q", src, got, want)
		}
	}
}

func describe(src []byte) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", src, 0)
	if err != nil {
		return nil
	}
	pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check("p", fset, []*ast.File{file}, nil)
	if err != nil {
		return nil
	}
	description, _ := exports.Of(pkg, exports.Layout)
	return description
}

// FuzzOutline checks that an outline, if it type-checks, declares what its source does.
func FuzzOutline(f *testing.F) {
	for src := range outlines {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, decls string) {
		src := []byte("package p\n" + decls)
		if got, want := describe(Outline(src)), describe(src); got != nil && want != nil && !bytes.Equal(got, want) {
			t.Fatalf("the outline declares\n%s\nbut the source\n%s", got, want)
		}
	})
}
