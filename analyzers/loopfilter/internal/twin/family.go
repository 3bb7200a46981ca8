// Package twin finds functions that are the same loop but for a condition, and
// extracts the function that they can share.
package twin

import (
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/syntax"
)

const (
	minTwins = 3
	// maxTwinLines is the length past which a function is more than its loop.
	maxTwinLines = 60
)

// A twin is a function with a guarded loop, and one of the guards.
type twin struct {
	at    inspector.Cursor
	Decl  *ast.FuncDecl
	loop  *loop.Loop
	cond  ast.Expr
	skips bool
	// variables are those of the function that occur outside cond, in order of
	// occurrence, so that twins number them alike.
	variables []*types.Var
}

// A family is some twins that differ only in their conditions and in the names of their variables.
type family struct {
	*loop.Pass
	Twins  []*twin
	name   string // for the function that they will share
	tested []int  // see [family.findTested]
}

// Families holds each family under the declaration of its first twin.
type Families struct{ ByFirst map[ast.Node]*family }

// A sketch is what twins have in common and is cheap to find.
type sketch struct {
	test         bool // so that the families are the same with and without test files
	operands     int  // names and literals outside the condition
	guard        int  // the stage that has the condition
	stages, tail int
	kind         loop.SourceKind
}

// Find returns the families of the package, without the functions whose loops are otherwise rewritten.
func Find(p *loop.Pass, rewritten func(*loop.Loop) bool) *Families {
	found := &Families{ByFirst: map[ast.Node]*family{}}
	taken, names := map[*ast.FuncDecl]bool{}, map[string]int{}
	for _, alike := range groupBy(twinCandidates(p), (*twin).sketch) {
		if len(alike) < minTwins {
			continue
		}
		for _, twins := range groupBy(alike, (*twin).fingerprint) {
			first := twins[0].Decl
			twins = slices.DeleteFunc(twins, func(t *twin) bool {
				return len(twins) < minTwins || taken[t.Decl] || !p.CompiledWith(first.Pos(), t.Decl.Pos()) || rewritten(t.loop)
			})
			differs := func(t *twin) bool { return p.Text(t.cond) != p.Text(twins[0].cond) }
			if len(twins) < minTwins || twins[0].Decl != first || !slices.ContainsFunc(twins, differs) {
				continue
			}
			for _, t := range twins {
				taken[t.Decl] = true
			}
			// Two fixes that are applied together must not declare the same name.
			name := sharedName(twins)
			if names[name]++; names[name] > 1 {
				name += strconv.Itoa(names[name])
			}
			f := &family{Pass: p, Twins: twins, name: name}
			f.tested, found.ByFirst[first] = f.findTested(), f
		}
	}
	return found
}

// groupBy groups twins by key, in order of first appearance.
func groupBy[K comparable](twins []*twin, key func(*twin) K) [][]*twin {
	var all [][]*twin
	index := map[K]int{}
	for _, t := range twins {
		k := key(t)
		if _, seen := index[k]; !seen {
			index[k], all = len(all), append(all, nil)
		}
		all[index[k]] = append(all[index[k]], t)
	}
	return all
}

// twinCandidates returns a twin for each guard of each function's first loop, those of tests last.
func twinCandidates(p *loop.Pass) []*twin {
	var all, tests []*twin
	for _, file := range p.Files {
		list := &all
		if file.IsTest() {
			list = &tests
		}
		for at := range file.Cursor.Children() {
			decl, ok := at.Node().(*ast.FuncDecl)
			if !ok || file.Generated || decl.Body == nil {
				continue
			}
			l := firstLoop(p, at, decl.Body.List)
			if l == nil || !l.Guarded() || p.Lines(decl.Body) > maxTwinLines || isGeneric(p, decl) {
				continue
			}
			for _, s := range l.Stages {
				if s.Guard != nil {
					*list = append(*list, &twin{at: at, Decl: decl, loop: l, cond: s.Guard.Cond, skips: s.Skips})
				}
			}
		}
	}
	return append(all, tests...)
}

// firstLoop returns the first loop among stmts, the body of decl, if it may have a guard.
func firstLoop(p *loop.Pass, decl inspector.Cursor, stmts []ast.Stmt) *loop.Loop {
	for i, stmt := range stmts {
		body := loop.BodyOf(stmt)
		if body == nil {
			continue
		}
		if !loop.MayHaveGuard(body.List) {
			return nil
		}
		return p.LoopAt(decl.ChildAt(edge.FuncDecl_Body, -1).ChildAt(edge.BlockStmt_List, i))
	}
	return nil
}

func isGeneric(p *loop.Pass, decl *ast.FuncDecl) bool {
	sig := p.Info.Defs[decl.Name].Type().(*types.Signature)
	return sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0
}

func (t *twin) sketch() sketch {
	l := t.loop
	guard := slices.IndexFunc(l.Stages, func(s loop.Stage) bool { return s.Guard != nil && s.Guard.Cond == t.cond })
	operands := 0
	for at := range t.at.ChildAt(edge.FuncDecl_Body, -1).Preorder((*ast.Ident)(nil), (*ast.BasicLit)(nil)) {
		if !syntax.Contains(t.cond, at.Node().Pos()) {
			operands++
		}
	}
	return sketch{l.IsTest(t.Decl.Pos()), operands, guard, len(l.Stages), len(l.Tail), l.Kind}
}

// fingerprint returns t's results and body without the condition, with each
// name replaced by what it means. It fills in t.variables.
func (t *twin) fingerprint() string {
	p := t.loop.Pass
	var out strings.Builder
	out.WriteString(p.GoVersion(t.Decl.Pos()))
	results := p.Info.Defs[t.Decl.Name].Type().(*types.Signature).Results()
	for v := range results.Variables() {
		fmt.Fprint(&out, " ", v.Name() == "", meaning(p, t, v))
	}
	var names []*ast.Ident
	for n := range ast.Preorder(t.Decl.Body) {
		if id, ok := n.(*ast.Ident); ok && !syntax.Contains(t.cond, id.Pos()) {
			names = append(names, id)
		}
	}
	for _, text := range []string{p.TextBetween(t.Decl.Body.Pos(), t.cond.Pos()), p.TextBetween(t.cond.End(), t.Decl.Body.End())} {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
		for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
			if kind == token.IDENT {
				if obj := p.Info.ObjectOf(names[0]); obj != nil && literal != "_" {
					literal = meaning(p, t, obj)
				}
				names = names[1:]
			}
			out.WriteString("\x00" + kind.String() + literal)
		}
	}
	return out.String()
}

// meaning identifies obj in the same way for each twin.
func meaning(p *loop.Pass, t *twin, obj types.Object) string {
	v, isVar := obj.(*types.Var)
	switch imported, isImport := obj.(*types.PkgName); {
	case isImport:
		return imported.Imported().Path()
	case obj.Pkg() != p.Types || !syntax.Contains(t.Decl, obj.Pos()):
		return fmt.Sprintf("%s@%d", obj.Id(), obj.Pos())
	case !isVar || v.IsField():
		return obj.Name()
	}
	if !slices.Contains(t.variables, v) {
		t.variables = append(t.variables, v)
	}
	return fmt.Sprint(slices.Index(t.variables, v), t.isParameter(v), types.TypeString(v.Type(), nil))
}
