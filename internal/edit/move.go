package edit

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// Move returns the user's text in [from, to), comments included, as it must
// read at dest, which may be in another file. Each node in subst is replaced by
// its text, the outermost winning, and other packages' names are qualified anew.
//
// The fix fails if a name would mean something else at dest. Names declared in
// the range, or within one of the nodes in bound, are taken to move along. The
// text comes without the indentation of its first line, ready for [Fix.Replace].
func (f *Fix) Move(from, to, dest token.Pos, subst map[ast.Node]string, bound ...ast.Node) string {
	file := f.pkg.File(from)
	if here, there := f.pkg.GoVersion(from), f.pkg.GoVersion(dest); here != there &&
		(version.Compare(there, here) < 0 || !f.pkg.AtLeast(from, "go1.22")) {
		f.Fail(fmt.Errorf("the files have different Go versions: %s and %s", here, there))
	}
	indent := file.Indent(from)
	var edits []pending
	for n, text := range subst {
		if from <= n.Pos() && n.End() <= to {
			edits = append(edits, pending{n.Pos(), n.End(), layOut(text, file.Indent(n.Pos()))})
		}
	}
	edits = outermost(edits)

	movesAlong := func(obj types.Object) bool {
		return obj.Pkg() == f.pkg.Types && (from <= obj.Pos() && obj.Pos() < to ||
			slices.ContainsFunc(bound, func(n ast.Node) bool { return n.Pos() <= obj.Pos() && obj.Pos() < n.End() }))
	}
	substituted := edits
	for _, at := range file.Idents(from, to) {
		for len(substituted) > 0 && substituted[0].to <= at.Node().Pos() {
			substituted = substituted[1:]
		}
		obj := f.pkg.Info.Uses[at.Node().(*ast.Ident)]
		if obj == nil || movesAlong(obj) || len(substituted) > 0 && substituted[0].from <= at.Node().Pos() {
			continue
		}
		if n, text := f.respell(at, obj, dest); n != nil && text != f.pkg.Text(n) {
			if qualifier, _, ok := strings.Cut(text, "."); ok {
				if hider := f.pkg.Lookup(n.Pos(), qualifier); hider != nil && movesAlong(hider) {
					f.Fail(fmt.Errorf("a name means something else there: %s", qualifier))
				}
			}
			edits = append(edits, pending{n.Pos(), n.End(), text})
		}
	}

	var out strings.Builder
	for _, e := range outermost(edits) {
		out.WriteString(file.Text(from, e.from) + e.text)
		from = e.to
	}
	return dedent(out.String()+file.Text(from, to), indent)
}

// MoveNode is [Fix.Move] for the text of n.
func (f *Fix) MoveNode(n ast.Node, dest token.Pos, subst map[ast.Node]string, bound ...ast.Node) string {
	return f.Move(n.Pos(), n.End(), dest, subst, bound...)
}

// respell returns the node to which the identifier at belongs and its text at
// dest, or nil if the identifier's meaning does not depend on scope.
func (f *Fix) respell(at inspector.Cursor, obj types.Object, dest token.Pos) (ast.Node, string) {
	kind, _ := at.ParentEdge()
	switch obj := obj.(type) {
	case *types.PkgName:
		sel, ok := at.Parent().Node().(*ast.SelectorExpr)
		if !ok {
			return nil, ""
		}
		if obj.Name() == "C" {
			if f.pkg.File(dest) != f.pkg.File(sel.Pos()) {
				f.Fail(fmt.Errorf("a C name belongs to its file: C.%s", sel.Sel.Name))
			}
			return nil, ""
		}
		text := f.qualify(dest, obj.Imported().Path(), obj.Imported().Name(), sel.Sel.Name)
		if qualifier, _, ok := strings.Cut(text, "."); ok && qualifier == obj.Name() {
			return nil, ""
		}
		return sel, text
	case *types.Label:
		f.Fail(fmt.Errorf("the code jumps to a label outside it: %s", obj.Name()))
		return nil, ""
	}
	if kind == edge.SelectorExpr_Sel || obj.Parent() == nil {
		return nil, ""
	}
	if obj.Pkg() == f.pkg.Types && f.pkg.CompiledWith(at.Node().Pos(), dest) && f.pkg.Lookup(dest, obj.Name()) == obj {
		// Each build that has dest has this use too, and so some declaration for it.
		return nil, ""
	}
	return at.Node(), f.Name(dest, obj)
}

// outermost sorts edits and drops those that lie within another.
func outermost(edits []pending) []pending {
	slices.SortFunc(edits, func(a, b pending) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(b.to, a.to)) })
	var kept []pending
	for _, e := range edits {
		if len(kept) == 0 || kept[len(kept)-1].to <= e.from {
			kept = append(kept, e)
		}
	}
	return kept
}
