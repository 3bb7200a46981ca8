package timeline

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// FreeVariables returns the local variables that lit uses and does not declare.
func (a *Analysis) FreeVariables(lit inspector.Cursor) []*types.Var {
	free, ok := a.free[lit]
	if ok {
		return free
	}
	seen := map[*types.Var]bool{}
	add := func(v *types.Var) {
		if place.IsLocal(v) && !syntax.Contains(lit.Node(), v.Pos()) && !seen[v] {
			seen[v] = true
			free = append(free, v)
		}
	}
	place.Body(lit).Inspect([]ast.Node{(*ast.Ident)(nil), (*ast.FuncLit)(nil)}, func(at inspector.Cursor) bool {
		if id, ok := at.Node().(*ast.Ident); !ok {
			for _, v := range a.FreeVariables(at) {
				add(v)
			}
		} else if v, ok := a.pkg.Info.Uses[id].(*types.Var); ok {
			add(v)
		}
		return false
	})
	a.free[lit] = free
	return free
}

// HasSink reports whether lit meets a sink of one of the given kinds. A subtest counts only if it is parallel.
func (a *Analysis) HasSink(lit inspector.Cursor, kinds []escape.Kind) bool {
	return slices.ContainsFunc(a.escape.Onward(a.escape.Of(lit), a.escape.Holds), func(f escape.Sink) bool {
		if f.Kind == escape.Subtest {
			if _, parallel := a.escape.GoesParallel(lit); !parallel {
				return false
			}
		}
		return slices.Contains(kinds, f.Kind) || f.Kind == escape.Parallel && slices.Contains(kinds, escape.Subtest)
	})
}

// Where returns the points of those accesses to local that satisfy keep. One within a closure
// counts where the closure is written.
func (a *Analysis) Where(local *place.Local, keep func(*Event) bool) ctrl.Points {
	all, ok := a.written[local]
	if !ok {
		for _, access := range a.Accesses(local) {
			all = append(all, direct(access))
		}
		ctrl.Sort(all)
		a.written[local] = all
	}
	return ctrl.Where(all, keep)
}

// Accesses returns the accesses to local, with the return statements that set it.
func (a *Analysis) Accesses(local *place.Local) []place.Access {
	all := local.Accesses
	if local.Var.Kind() != types.ResultVar {
		return all
	}
	all = slices.Clone(all)
	place.Body(local.Func).Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.ReturnStmt)(nil)}, func(at inspector.Cursor) bool {
		if ret, ok := at.Node().(*ast.ReturnStmt); ok && a.sets(ret, local) {
			all = append(all, place.Access{Place: place.Place{Var: local.Var}, Mode: place.Write, Ident: at, Expr: at})
		}
		return false
	})
	return all
}

// sets reports whether ret gives the named result local a new value.
func (a *Analysis) sets(ret *ast.ReturnStmt, local *place.Local) bool {
	results := a.pkg.Signature(local.Func).Results()
	for i, e := range ret.Results {
		if id, ok := ast.Unparen(e).(*ast.Ident); ok && a.pkg.Info.Uses[id] == local.Var && results.At(i) == local.Var {
			return false
		}
	}
	return len(ret.Results) > 0
}

// An ownership asks whether a block sets a variable before it reads it.
type ownership struct {
	local *place.Local
	block *ast.BlockStmt
}

// SetsBeforeReading reports whether block, the body of fn or of a loop in fn,
// never sees a value that local had on entry.
func (a *Analysis) SetsBeforeReading(local *place.Local, fn inspector.Cursor, block *ast.BlockStmt) bool {
	sets, ok := a.owned[ownership{local, block}]
	if !ok {
		reads := a.Where(local, (*Event).NeedsValue)
		writes := a.Where(local, func(o *Event) bool { return o.Assigns() && o.Fn == fn })
		sets = a.order.Graph(fn).Never(ctrl.At(block.Lbrace, ctrl.Store), reads, ctrl.Either(writes, ctrl.Outside(block.Pos(), block.End())))
		a.owned[ownership{local, block}] = sets
	}
	return sets
}

// Renewals returns the points at which the code of fn moves on to another instance of local.
func (a *Analysis) Renewals(local *place.Local, fn inspector.Cursor) ctrl.Points {
	if local.Func != fn {
		return nil
	}
	scope := local.Var.Parent()
	points := ctrl.Either(ctrl.Outside(scope.Pos(), scope.End()), ctrl.Moment(ctrl.At(local.Var.Pos(), ctrl.Evaluate)))
	if loop, ok := DeclaringLoop(local); ok && !a.pkg.SharesLoopVariables(loop.Node().Pos()) {
		return ctrl.Either(points, ctrl.Moment(ctrl.Iteration(loop.Node())))
	}
	return points
}
