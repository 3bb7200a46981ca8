package occasion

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
func (c *Analysis) FreeVariables(lit inspector.Cursor) []*types.Var {
	free, ok := c.free[lit]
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
			for _, v := range c.FreeVariables(at) {
				add(v)
			}
		} else if v, ok := c.Info.Uses[id].(*types.Var); ok {
			add(v)
		}
		return false
	})
	c.free[lit] = free
	return free
}

// HasFate reports whether lit meets a fate of one of the given kinds. A subtest counts only if it is parallel.
func (c *Analysis) HasFate(lit inspector.Cursor, kinds []escape.Kind) bool {
	return slices.ContainsFunc(c.Onward(c.Of(lit), c.Holds), func(f escape.Fate) bool {
		if f.Kind == escape.Subtest {
			if _, Parallel := c.GoesParallel(lit); !Parallel {
				return false
			}
		}
		return slices.Contains(kinds, f.Kind) || f.Kind == escape.Parallel && slices.Contains(kinds, escape.Subtest)
	})
}

// Where marks those accesses to local that satisfy keep. One within a closure
// counts where the closure is written.
func (c *Analysis) Where(local *place.Local, keep func(*Occasion) bool) ctrl.Marks {
	all, ok := c.written[local]
	if !ok {
		for _, a := range c.Accesses(local) {
			all = append(all, direct(a))
		}
		ctrl.Sort(all)
		c.written[local] = all
	}
	return ctrl.Where(all, keep)
}

// Accesses returns the accesses to local, with the return statements that set it.
func (c *Analysis) Accesses(local *place.Local) []place.Access {
	all := local.Accesses
	if local.Var.Kind() != types.ResultVar {
		return all
	}
	all = slices.Clone(all)
	place.Body(local.Func).Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.ReturnStmt)(nil)}, func(at inspector.Cursor) bool {
		if ret, ok := at.Node().(*ast.ReturnStmt); ok && c.sets(ret, local) {
			all = append(all, place.Access{Place: place.Place{Var: local.Var}, Mode: place.Write, Ident: at, Expr: at})
		}
		return false
	})
	return all
}

// sets reports whether ret gives the named result local a new value.
func (c *Analysis) sets(ret *ast.ReturnStmt, local *place.Local) bool {
	results := c.Signature(local.Func).Results()
	for i, e := range ret.Results {
		if id, ok := ast.Unparen(e).(*ast.Ident); ok && c.Info.Uses[id] == local.Var && results.At(i) == local.Var {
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
func (c *Analysis) SetsBeforeReading(local *place.Local, fn inspector.Cursor, block *ast.BlockStmt) bool {
	sets, ok := c.owned[ownership{local, block}]
	if !ok {
		reads := c.Where(local, (*Occasion).NeedsValue)
		writes := c.Where(local, func(o *Occasion) bool { return o.Assigns() && o.Fn == fn })
		sets = c.Graph(fn).Never(ctrl.At(block.Lbrace, ctrl.Store), reads, ctrl.Either(writes, ctrl.Outside(block.Pos(), block.End())))
		c.owned[ownership{local, block}] = sets
	}
	return sets
}

// Renewals marks where the code of fn moves on to another instance of local.
func (c *Analysis) Renewals(local *place.Local, fn inspector.Cursor) ctrl.Marks {
	if local.Func != fn {
		return nil
	}
	scope := local.Var.Parent()
	marks := ctrl.Either(ctrl.Outside(scope.Pos(), scope.End()), ctrl.Moment(ctrl.At(local.Var.Pos(), ctrl.Evaluate)))
	if loop, ok := DeclaringLoop(local); ok && !c.SharesLoopVariables(loop.Node()) {
		return ctrl.Either(marks, ctrl.Moment(ctrl.Round(loop.Node())))
	}
	return marks
}
