package ctrl_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
)

func TestConditions(t *testing.T) {
	for body, want := range map[string]string{
		"here()":                                     "",
		"if a { here() }":                            "a",
		"if a {} else { here() }":                    "!a",
		"if !(a) { return }; here()":                 "a",
		"for { if a || !b { continue }; here() }":    "!a, b",
		"if a && b { if c || d { here() } }":         "c || d, a, b",
		"if a { b() }; here()":                       "",
		"switch x { case 1: here() }":                "x == 1",
		"switch x { case 1, 2: here() }":             "",
		"switch { case a: if b { return }; here() }": "!b, a",
		"if a { go func() { here() }() }":            "",
	} {
		var got []string
		for _, c := range ctrl.Conditions(find(t, body)) {
			got = append(got, map[bool]string{false: "!"}[c.Holds]+types.ExprString(c.Test))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestWhenSet(t *testing.T) {
	for body, want := range map[string]string{
		"if here() { inside() }; after()":          "inside",
		"if here() != nil { inside() }; after()":   "inside",
		"if !here() { inside() }; after()":         "after",
		"if here() == nil { inside() }; after()":   "after",
		"if here() == ended { inside() }; after()": "inside",
		"x := here(); after()":                     "",
	} {
		at, got := find(t, body), ""
		if when, ok := ctrl.WhenSet(at); ok {
			for call := range at.Inspector().Root().Preorder((*ast.CallExpr)(nil)) {
				if got == "" && call.Node().Pos() > when.Pos() {
					got = types.ExprString(call.Node().(*ast.CallExpr).Fun)
				}
			}
		}
		if got != want {
			t.Errorf("%s: it is known at %q, want %q", body, got, want)
		}
	}
}

// find returns the call of here in body.
func find(t *testing.T, body string) inspector.Cursor {
	file, err := parser.ParseFile(token.NewFileSet(), "p.go", "package p; func f() {"+body+"}", 0)
	if err != nil {
		t.Fatal(err)
	}
	for at := range inspector.New([]*ast.File{file}).Root().Preorder((*ast.CallExpr)(nil)) {
		if types.ExprString(at.Node().(*ast.CallExpr).Fun) == "here" {
			return at
		}
	}
	t.Fatal("no call of here: ", body)
	return inspector.Cursor{}
}
