package effect_test

import (
	"errors"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/source"
)

const prelude = `package p

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

var _, _, _, _ = fmt.Sprint, slices.Clip[[]int], strings.Cut, time.Now

type point struct{ x, y int }
type twin point
type shape struct {
	point
	name string
	tags []string
}
type box[T any] struct{ items []T }

func (s *shape) rename()       { s.name = "" }
func (s shape) title() string  { return strings.ToUpper(s.name) }
func (s shape) String() string { global++; return "" }
func (b *box[T]) reset()       { b.items = nil }
func double(n int) int         { m := n; m *= 2; return m }
func bump()                    { global++ }
func forever(n int) int        { return forever(n) }
func fill[T any](s []T, v T)   { s[0] = v }
func use(...any)               {}

var global int
var unknown func()

func f(n int, u uint, s []int, m map[string]int, p *point, q *twin, sh *shape, v shape, i any, ip *int, c chan int, b *box[int]) {
`

// load checks a function with the given body, and returns its statements by label.
func load(t *testing.T, imp types.Importer, body string) (*effect.Analysis, map[string]ast.Stmt) {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", prelude+body+"\n}", 0)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}
	config := types.Config{Importer: imp, Error: func(err error) {
		if problem := (types.Error{}); !errors.As(err, &problem) || !problem.Soft {
			t.Errorf("%s: %v", body, err)
		}
	}}
	pkg, _ := config.Check("p", fset, []*ast.File{file}, info) // errors went to config.Error
	labelled := map[string]ast.Stmt{}
	for n := range ast.Preorder(file) {
		if l, ok := n.(*ast.LabeledStmt); ok {
			labelled[l.Label.Name] = l.Stmt
		}
	}
	pass := &analysis.Pass{Fset: fset, Files: []*ast.File{file}, Pkg: pkg, TypesInfo: info}
	return effect.For(source.NewPackage(pass, inspector.New(pass.Files))), labelled
}

func describe(e *effect.Effects) string {
	var words []string
	switch {
	case e.Unknown != nil:
		return "unknown"
	case e.Outside:
		words = append(words, "outside")
	case !e.ReadOnly():
		words = append(words, "writes")
	}
	if e.Panics {
		words = append(words, "panics")
	}
	return strings.Join(words, " ")
}

func TestOf(t *testing.T) {
	imp := importer.Default()
	for code, want := range map[string]string{
		`_ = n + 1`:                    "",
		`_ = n / 2`:                    "",
		`_ = 2 / n`:                    "panics",
		`_ = 1 / float64(n)`:           "",
		`_ = n << u`:                   "",
		`_ = u << n`:                   "panics",
		`_ = s[0]`:                     "panics",
		`_ = s[:0]`:                    "",
		`_ = [1]int(s)`:                "panics",
		`_ = m["k"]`:                   "",
		`m["k"] = 1`:                   "writes panics",
		`_ = p.x`:                      "panics",
		`_ = v.x`:                      "",
		`_ = i.(int)`:                  "panics",
		`_, _ = i.(int)`:               "",
		`_ = i == i`:                   "panics",
		`_ = i == nil || i == 1`:       "",
		`_ = make([]int, 0, len(s))`:   "",
		`_ = make([]int, n)`:           "panics",
		`_ = double(n)`:                "",
		`_ = v.title()`:                "",
		`_ = sh.title()`:               "panics",
		`_ = func() { bump() }`:        "",
		`func() { bump() }()`:          "writes",
		`{ g := func() { n++ }; g() }`: "writes",
		`{ k := n; k++ }`:              "",
		`_ = forever(n)`:               "unknown",
		`unknown()`:                    "unknown",
		`<-c`:                          "unknown",
		`_ = recover()`:                "unknown",
		`_ = fmt.Sprint(n, s)`:         "",
		`_ = fmt.Sprint(v)`:            "unknown",
		`fmt.Println(n)`:               "outside",
		`_ = time.Now()`:               "outside",
		`_ = strings.Repeat("a", n)`:   "panics",
		`_ = strings.Map(nil, "a")`:    "unknown",
		`_ = slices.IndexFunc(s, func(int) bool { bump(); return true })`: "writes",
	} {
		a, stmts := load(t, imp, "A: "+code)
		if got := describe(a.Of(stmts["A"])); got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func TestDisturbs(t *testing.T) {
	imp := importer.Default()
	for code, want := range map[string]bool{
		`W: n++; R: _ = n`:                                true,
		`W: n++; R: _ = u`:                                false,
		`W: *ip = 1; R: _ = n`:                            false,
		`use(&n); W: *ip = 1; R: _ = n`:                   true,
		`W: unknown(); R: _ = n; use(&n)`:                 false,
		`for { W: unknown(); R: _ = n; use(&n) }`:         true,
		`for { k := 0; W: unknown(); R: _ = k; use(&k) }`: false,
		`W: unknown(); R: _ = n; use(&n); goto W`:         true,
		`use(func() { _ = n }); W: unknown(); R: _ = n`:   false,
		`use(func() { n++ }); W: unknown(); R: _ = n`:     true,
		`use(func() { _ = n }); W: n++; R: unknown()`:     true,
		`use(v.rename); W: unknown(); R: _ = v.name`:      true,
		`use(v.title); W: unknown(); R: _ = v.name`:       false,
		`W: v.name = ""; R: _ = v.tags`:                   false,
		`W: v.point = point{}; R: _ = v.x`:                true,
		`W: p.x = 1; R: _ = p.y`:                          false,
		`W: p.x = 1; R: _ = q.x`:                          true,
		`W: p.x = 1; R: _ = sh.x`:                         true,
		`W: p.x = 1; R: _ = *sh`:                          true,
		`W: p.x = 1; R: _ = s[0]`:                         false,
		`W: *ip = 1; R: _ = p.x`:                          true,
		`W: *ip = 1; R: _ = s[0]`:                         true,
		`W: *ip = 1; R: _ = global`:                       true,
		`W: s[0] = 1; R: _ = global`:                      false,
		`W: s[0] = 1; R: _ = slices.Contains(s, 1)`:       true,
		`W: _ = append(s, 1); R: _ = s[0]`:                true,
		`var a [1]int; t := a[:]; W: t[0] = 1; R: _ = a`:  true,
		`W: delete(m, ""); R: _ = len(m)`:                 true,
		`W: delete(m, ""); R: _ = s[0]`:                   false,
		`W: sh.rename(); R: _ = sh.name`:                  true,
		`W: sh.rename(); R: _ = sh.tags`:                  false,
		`W: bump(); R: _ = global`:                        true,
		`W: fill(s, 1); R: _ = s[0]`:                      true,
		`W: b.reset(); R: _ = b.items`:                    true,
	} {
		a, stmts := load(t, imp, code)
		if got := a.Disturbs(a.Of(stmts["W"]), a.Of(stmts["R"])); got != want {
			t.Errorf("%s: got %t, want %t", code, got, want)
		}
	}
}

func TestCommute(t *testing.T) {
	imp := importer.Default()
	for code, want := range map[string]bool{
		`X: _ = s[0]; Y: _ = p.x`:              true,
		`X: n++; Y: u++`:                       true,
		`X: n = 1; Y: n = 2`:                   false,
		`X: _ = n; Y: unknown()`:               true,
		`X: _ = global; Y: unknown()`:          false,
		`X: _ = s[0]; Y: bump()`:               false,
		`X: fmt.Println(1); Y: fmt.Println(2)`: false,
	} {
		a, stmts := load(t, imp, code)
		if got := a.Commute(a.Of(stmts["X"]), a.Of(stmts["Y"])); got != want {
			t.Errorf("%s: got %t, want %t", code, got, want)
		}
	}
}
