package effect

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A variable records how a local variable is treated in its whole scope.
type variable struct {
	addressed         moment
	captured          moment
	assignedByClosure moment
	reassigned        bool     // it, or a part of it, is assigned after its declaration
	init              ast.Expr // its initial value, if that is one expression
}

// A moment is the earliest position at which something may have happened
// already, or zero for never.
type moment token.Pos

func (m moment) before(pos token.Pos) bool { return m != 0 && token.Pos(m) < pos }

func (m *moment) note(pos token.Pos) {
	if *m == 0 || moment(pos) < *m {
		*m = moment(pos)
	}
}

// Constant reports whether v is a local variable that keeps, in all its parts,
// the value it was declared with.
func (a *Analysis) Constant(v *types.Var) bool {
	if isGlobal(v) || v.IsField() {
		return false
	}
	facts := a.variable(v)
	return !facts.reassigned && facts.addressed == 0
}

// OnlyValue returns the expression that v is declared with if v is
// [Analysis.Constant], and otherwise nil.
func (a *Analysis) OnlyValue(v *types.Var) ast.Expr {
	if !a.Constant(v) {
		return nil
	}
	return a.variable(v).init
}

// Addressed reports whether the address of the local variable v, or of a part
// of it, is ever taken, as by &v.f, v[:] or a method with a pointer receiver.
func (a *Analysis) Addressed(v *types.Var) bool { return a.variable(v).addressed != 0 }

// Captured reports whether a function literal uses the local variable v.
func (a *Analysis) Captured(v *types.Var) bool { return a.variable(v).captured != 0 }

func (a *Analysis) variable(v *types.Var) *variable {
	facts := a.variables[v]
	if facts != nil {
		return facts
	}
	facts = new(variable)
	a.variables[v] = facts
	local := a.places.Local(v)
	if local == nil {
		return facts
	}
	if value := place.Assigned(local.Def); value.Valid() && !isTuple(a.info, local.Def, value) {
		facts.init = value.Node().(ast.Expr)
	}
	for _, use := range local.Accesses {
		inClosure := syntax.EnclosingFunc(use.Ident) != local.Func
		if inClosure {
			facts.captured.note(a.earliest(local, use))
		}
		if own := place.OwnPart(a.info, use.Ident); place.IsAddressed(a.info, own) {
			facts.addressed.note(a.earliest(local, use))
		} else if place.IsTarget(own) {
			if facts.reassigned = true; inClosure {
				facts.assignedByClosure.note(a.earliest(local, use))
			}
		}
	}
	return facts
}

// isTuple reports whether the name at def gets only a part of value, or a value of another type in each case.
func isTuple(info *types.Info, def, value inspector.Cursor) bool {
	_, several := info.TypeOf(value.Node().(ast.Expr)).(*types.Tuple)
	return several || def.Parent().ParentEdgeKind() == edge.TypeSwitchStmt_Assign
}

// earliest returns the first position that can be reached with local after use has run.
func (a *Analysis) earliest(local *place.Local, use place.Access) token.Pos {
	declared, pos := local.Var.Pos(), use.Ident.Node().Pos()
	if a.places.Jumps(local.Func) {
		return declared
	}
	for outer := range use.Ident.Enclosing((*ast.FuncLit)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		own := outer.Node().Pos() // variables declared from here on are new each time
		if _, isLiteral := outer.Node().(*ast.FuncLit); !isLiteral {
			own = place.Block(outer).Pos()
		}
		if own <= declared {
			break
		}
		pos = outer.Node().Pos()
	}
	return pos
}
