package place

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/syntax"
)

// Never is a position after all the code. 32 bits would not do, since gopls
// gives each new parse of a file new positions for as long as it runs.
const Never = token.Pos(math.MaxInt)

// A History says when things happen to the memory of a local variable, its fields
// and array elements included. It allows for loops and gotos. Here the address
// may have been taken from the start of the loop on:
//
//	n := 0
//	for range jobs {
//		use(n)
//		keep(&n)
//	}
type History struct {
	// Each of these is the first position at which it may have happened, or [Never].
	Addressed         token.Pos // by &v.f, by v[:], or for a method with a pointer receiver
	Captured          token.Pos
	AssignedByClosure token.Pos

	// lastAssigned is a position that control passes only after the last assignment.
	// It is NoPos if only the declaration gives the variable a value.
	lastAssigned token.Pos
}

// History returns that of v. Nothing happens to a variable that has no name.
func (x *Index) History(v *types.Var) History {
	h, ok := x.histories[v]
	if !ok {
		h = History{Addressed: Never, Captured: Never, AssignedByClosure: Never}
		if local := x.Local(v); local != nil {
			for _, use := range local.Accesses {
				x.record(&h, local, use.Ident)
			}
		}
		x.histories[v] = h
	}
	return h
}

func (x *Index) record(h *History, local *Local, use inspector.Cursor) {
	mode, inClosure := ModeOf(x.Info, use), syntax.EnclosingFunc(use) != local.Func
	if mode == Read && !inClosure {
		return
	}
	first, last := local.Var.Pos(), Never
	if !x.Jumps(local.Func) {
		first, last = earliest(use, local.Var), latest(use, local.Var)
	}
	if inClosure {
		h.Captured = min(h.Captured, first)
	}
	switch {
	case mode == Address:
		h.Addressed = min(h.Addressed, first)
	case mode.Writes() && inClosure:
		h.AssignedByClosure, h.lastAssigned = min(h.AssignedByClosure, first), Never
	case mode.Writes():
		h.lastAssigned = max(h.lastAssigned, last)
	}
}

// earliest returns the first position that control can reach, with the same v, after use has run.
func earliest(use inspector.Cursor, v *types.Var) token.Pos {
	pos := use.Node().Pos()
	for outer := range use.Enclosing((*ast.FuncLit)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		own := outer.Node().Pos() // variables declared from here on are new each time
		if _, isLiteral := outer.Node().(*ast.FuncLit); !isLiteral {
			own = Block(outer).Pos()
		}
		if own <= v.Pos() {
			break
		}
		pos = outer.Node().Pos()
	}
	return pos
}

// latest returns the end of the statement that assigns v, or of the outermost
// loop that can run that statement again on the same v.
func latest(write inspector.Cursor, v *types.Var) token.Pos {
	end := token.NoPos
	for at := range write.Enclosing() {
		if end.IsValid() && at.Node().Pos() <= v.Pos() {
			break
		}
		switch n := at.Node().(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			end = n.End()
		case *ast.AssignStmt, *ast.IncDecStmt:
			end = max(end, n.End())
		}
	}
	return end
}

// Addressed reports whether the address of the local variable v, or of a part of it, is ever taken.
func (x *Index) Addressed(v *types.Var) bool { return x.History(v).Addressed != Never }

// Captured reports whether a function literal uses the local variable v.
func (x *Index) Captured(v *types.Var) bool { return x.History(v).Captured != Never }

// Constant reports whether v is a local variable that keeps, in all its parts, the
// value it was declared with. It rules out v = w, v.n++, &v and v.Reset().
func (x *Index) Constant(v *types.Var) bool {
	return x.Local(v) != nil && !x.Addressed(v) && !x.History(v).lastAssigned.IsValid()
}

// OnlyValue returns the expression that v is declared with if v is [Index.Constant], and otherwise nil.
func (x *Index) OnlyValue(v *types.Var) ast.Expr {
	if !x.Constant(v) {
		return nil
	}
	return x.Local(v).Initial
}

// Settled reports whether v is a local variable that cannot change once control has
// reached pos, so that reading it there and at any later time are the same. It rules out
//
//	later := func() { use(v) } // pos
//	v = next()
//
// A closure may also outlive a return, which sets the results, and an iteration,
// which before Go 1.22 sets the loop's variables. So those are never settled.
func (x *Index) Settled(v *types.Var, pos token.Pos) bool {
	local := x.Local(v)
	if local == nil || v.Kind() == types.ResultVar || isLoopVariable(local.Def) && !x.AtLeast(v.Pos(), "go1.22") {
		return false
	}
	return !x.Addressed(v) && x.History(v).lastAssigned <= pos
}

func isLoopVariable(def inspector.Cursor) bool {
	_, ranges := def.Parent().Node().(*ast.RangeStmt)
	return ranges || def.Parent().ParentEdgeKind() == edge.ForStmt_Init
}
