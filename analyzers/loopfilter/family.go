package loopfilter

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

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

const (
	minTwins = 3
	// maxTwinLines is the length past which a function is more than its loop.
	maxTwinLines = 60
)

// A twin is a function with a guarded loop, and one of the guards.
type twin struct {
	at    inspector.Cursor
	decl  *ast.FuncDecl
	loop  *loop
	cond  ast.Expr
	skips bool
	// variables are those of the function that occur outside cond, in order of
	// occurrence, so that twins number them alike.
	variables []*types.Var
}

// A family is some twins that differ only in their conditions and in the names of their variables.
type family struct {
	*pass
	twins  []*twin
	name   string // for the function that they will share
	tested []int  // see [family.findTested]
}

type families struct{ byFirst map[ast.Node]*family }

// An outline is what twins have in common and is cheap to find.
type outline struct {
	test         bool // so that the families are the same with and without test files
	operands     int  // names and literals outside the condition
	guard        int  // the stage that has the condition
	stages, tail int
	kind         sourceKind
}

func findFamilies(c *rule.Context) *families {
	p := passOf(c)
	found := &families{byFirst: map[ast.Node]*family{}}
	taken, names := map[*ast.FuncDecl]bool{}, map[string]int{}
	for _, alike := range groupBy(p.twinCandidates(), p.outline) {
		if len(alike) < minTwins {
			continue
		}
		for _, twins := range groupBy(alike, p.fingerprint) {
			first := twins[0].decl
			twins = slices.DeleteFunc(twins, func(t *twin) bool {
				return len(twins) < minTwins || taken[t.decl] || !p.CompiledWith(first.Pos(), t.decl.Pos()) || t.loop.hasSafeRewrite()
			})
			differs := func(t *twin) bool { return p.Text(t.cond) != p.Text(twins[0].cond) }
			if len(twins) < minTwins || twins[0].decl != first || !slices.ContainsFunc(twins, differs) {
				continue
			}
			for _, t := range twins {
				taken[t.decl] = true
			}
			// Two fixes that are applied together must not declare the same name.
			name := sharedName(twins)
			if names[name]++; names[name] > 1 {
				name += strconv.Itoa(names[name])
			}
			f := &family{pass: p, twins: twins, name: name}
			f.tested, found.byFirst[first] = f.findTested(), f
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
func (p *pass) twinCandidates() []*twin {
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
			l := p.firstLoop(at, decl.Body.List)
			if l == nil || !l.guarded() || p.Lines(decl.Body) > maxTwinLines || p.isGeneric(decl) {
				continue
			}
			for _, s := range l.stages {
				if s.guard != nil {
					*list = append(*list, &twin{at: at, decl: decl, loop: l, cond: s.guard.Cond, skips: s.skips})
				}
			}
		}
	}
	return append(all, tests...)
}

// firstLoop returns the first loop among stmts, the body of decl, if it may have a guard.
func (p *pass) firstLoop(decl inspector.Cursor, stmts []ast.Stmt) *loop {
	for i, stmt := range stmts {
		body := bodyOf(stmt)
		if body == nil {
			continue
		}
		if !mayHaveGuard(body.List) {
			return nil
		}
		return p.loopAt(decl.ChildAt(edge.FuncDecl_Body, -1).ChildAt(edge.BlockStmt_List, i))
	}
	return nil
}

func (p *pass) isGeneric(decl *ast.FuncDecl) bool {
	sig := p.Info.Defs[decl.Name].Type().(*types.Signature)
	return sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0
}

func (p *pass) outline(t *twin) outline {
	l := t.loop
	guard := slices.IndexFunc(l.stages, func(s stage) bool { return s.guard != nil && s.guard.Cond == t.cond })
	operands := 0
	for at := range t.at.ChildAt(edge.FuncDecl_Body, -1).Preorder((*ast.Ident)(nil), (*ast.BasicLit)(nil)) {
		if !syntax.Contains(t.cond, at.Node().Pos()) {
			operands++
		}
	}
	return outline{p.IsTest(t.decl.Pos()), operands, guard, len(l.stages), len(l.tail), l.kind}
}

// fingerprint returns t's results and body without the condition, with each
// name replaced by what it means. It fills in t.variables.
func (p *pass) fingerprint(t *twin) string {
	var out strings.Builder
	out.WriteString(p.GoVersion(t.decl.Pos()))
	results := p.Info.Defs[t.decl.Name].Type().(*types.Signature).Results()
	for v := range results.Variables() {
		fmt.Fprint(&out, " ", v.Name() == "", p.meaning(t, v))
	}
	var names []*ast.Ident
	for n := range ast.Preorder(t.decl.Body) {
		if id, ok := n.(*ast.Ident); ok && !syntax.Contains(t.cond, id.Pos()) {
			names = append(names, id)
		}
	}
	for _, text := range []string{p.TextBetween(t.decl.Body.Pos(), t.cond.Pos()), p.TextBetween(t.cond.End(), t.decl.Body.End())} {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
		for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
			if kind == token.IDENT {
				if obj := p.Info.ObjectOf(names[0]); obj != nil && literal != "_" {
					literal = p.meaning(t, obj)
				}
				names = names[1:]
			}
			out.WriteString(hole + kind.String() + literal)
		}
	}
	return out.String()
}

// meaning identifies obj in the same way for each twin.
func (p *pass) meaning(t *twin, obj types.Object) string {
	v, isVar := obj.(*types.Var)
	switch imported, isImport := obj.(*types.PkgName); {
	case isImport:
		return imported.Imported().Path()
	case obj.Pkg() != p.Types || !syntax.Contains(t.decl, obj.Pos()):
		return fmt.Sprintf("%s@%d", obj.Id(), obj.Pos())
	case !isVar || v.IsField():
		return obj.Name()
	}
	if !slices.Contains(t.variables, v) {
		t.variables = append(t.variables, v)
	}
	return fmt.Sprint(slices.Index(t.variables, v), t.isParameter(v), types.TypeString(v.Type(), nil))
}

// hasSafeRewrite reports whether one of the enabled rules for single loops has a safe fix for l.
func (l *loop) hasSafeRewrite() bool {
	for name, rewrite := range map[string]rewriter{
		mapDeleteRule.Name: mapDelete, inPlaceRule.Name: inPlace, collectRule.Name: collect, filterRule.Name: filter,
		mapRule.Name: mapLoop, containsRule.Name: containsLoop, indexRule.Name: index, findRule.Name: find,
		minMaxRule.Name: minMax, countRule.Name: count, sumRule.Name: sum,
	} {
		if finding, _ := rewrite(l); finding != nil && !finding.AfterInit && finding.Risk == "" && l.On(name) {
			return true
		}
	}
	return false
}
