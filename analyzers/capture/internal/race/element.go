package race

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// nameElements tells the elements of access apart from those of other goroutines,
// where an index that is not constant is yet the same for all that share local.
func (f *Finder) nameElements(local *place.Local, access place.Access) place.Access {
	if !access.Varies() {
		return access
	}
	access.Path = slices.Clone(access.Path)
	steps := 0
	for at := syntax.Outer(access.Ident); at.ParentEdgeKind() != edge.IndexExpr_Index; at = syntax.Outer(at.Parent()) {
		more, ok := place.Steps(f.pkg.Info, at.Parent().Node())
		if steps += len(more); !ok {
			break
		}
		index, ok := at.Parent().Node().(*ast.IndexExpr)
		if !ok {
			continue
		}
		switch i, step := f.order.Variable(index.Index), &access.Path[steps-1]; {
		case i == nil:
		case f.isCommon(i, local):
			step.Name = i.Var.Name()
		case step.Kind == place.Element && f.sweeps(i, local, access):
			step.Kind = place.Every
		}
	}
	return access
}

// isCommon reports whether all code that has one instance of shared sees one value in v.
func (f *Finder) isCommon(v, shared *place.Local) bool {
	for scope := shared.Var.Parent(); scope != nil; scope = scope.Parent() {
		if scope == v.Var.Parent() {
			return v.Fixed && !f.pkg.Addressed(v.Var)
		}
	}
	return false
}

// sweeps reports whether use happens for each value of i, the index of a loop in
// its own function, and those values are the same for all that share local.
func (f *Finder) sweeps(i, local *place.Local, use place.Access) bool {
	at, ok := timeline.DeclaringLoop(i)
	if !ok || i.Func != syntax.EnclosingFunc(use.Ident) || i.Def.ParentEdgeKind() == edge.RangeStmt_Value {
		return false
	}
	if ctrl.Function(i.Def) == ctrl.Function(local.Def) {
		return use.Mode == place.Read && f.collects(at)
	}
	var start ast.Expr
	switch loop := at.Node().(type) {
	case *ast.RangeStmt:
		start = loop.X
	case *ast.ForStmt:
		start = place.Assigned(i.Def).Node().(ast.Expr)
	}
	switch place.Underlying(f.pkg.Info, start).(type) {
	case *types.Chan, *types.Signature:
		return false
	}
	return f.isCommonValue(start, local) && !f.selects(at, i, local)
}

// collects reports whether loop is a range that starts nothing, as one that gathers the results of goroutines is.
func (f *Finder) collects(loop inspector.Cursor) bool {
	for lit := range loop.Preorder((*ast.FuncLit)(nil)) {
		if f.events.HasSink(lit, []escape.Kind{escape.Spawned, escape.Sent}) {
			return false
		}
	}
	_, isRange := loop.Node().(*ast.RangeStmt)
	return isRange
}

func (f *Finder) isCommonValue(e ast.Expr, local *place.Local) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if !f.pkg.Info.Types[n.Fun].IsBuiltin() {
				return false
			}
		case *ast.Ident:
			if v := f.order.Variable(n); v != nil && !f.isCommon(v, local) {
				return false
			}
		}
	}
	return true
}

// selects reports whether a condition in loop tests something that differs among
// those who share local, apart from the loop's index i, and so may share out its iterations.
func (f *Finder) selects(loop inspector.Cursor, i, local *place.Local) bool {
	for branch := range place.Body(loop).Preorder((*ast.IfStmt)(nil), (*ast.SwitchStmt)(nil)) {
		stmt, ok := branch.Node().(*ast.IfStmt)
		if !ok {
			return true
		}
		for n := range ast.Preorder(stmt.Cond) {
			if id, ok := n.(*ast.Ident); ok {
				if v := f.order.Variable(id); v != nil && v != i && !f.isCommon(v, local) {
					return true
				}
			}
		}
	}
	return false
}
