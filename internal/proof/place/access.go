package place

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Mode is what an [Access] does to its place.
type Mode uint8

// The modes of access.
const (
	Read    Mode = iota
	Write        // replaces the value
	Update       // reads and writes: x++, x += y
	Address      // &x, x[:] of an array, x.m with a pointer receiver
)

// Writes reports whether m is [Write] or [Update].
func (m Mode) Writes() bool { return m == Write || m == Update }

// ModeOf returns what the code around the expression at does to the memory that it
// denotes. Unlike [Classify] it follows no pointer: s.n++ updates a struct s, but only reads a pointer s.
func ModeOf(info *types.Info, at inspector.Cursor) Mode {
	own := OwnPart(info, at)
	if IsAddressed(info, own) {
		return Address
	}
	return targetMode(own)
}

// targetMode returns how a statement assigns to the expression at, or Read if none does.
func targetMode(at inspector.Cursor) Mode {
	switch at.ParentEdgeKind() {
	case edge.AssignStmt_Lhs:
		if tok := at.Parent().Node().(*ast.AssignStmt).Tok; tok != token.ASSIGN && tok != token.DEFINE {
			return Update
		}
		return Write
	case edge.IncDecStmt_X:
		return Update
	case edge.RangeStmt_Key, edge.RangeStmt_Value:
		return Write
	}
	return Read
}

// An Access is one use of a variable.
type Access struct {
	Place
	Mode   Mode
	Atomic bool
	Ident  inspector.Cursor // the variable's name, or the return statement that sets or reads a named result
	Expr   inspector.Cursor // the whole expression: s.f[i], &s.f
}

// Writes reports whether a changes its place.
func (a Access) Writes() bool { return a.Mode.Writes() }

// Assigns reports whether a replaces the whole variable.
func (a Access) Assigns() bool { return a.Mode == Write && len(a.Path) == 0 }

// NeedsValue reports whether a reads the variable, or keeps some of what it holds.
func (a Access) NeedsValue() bool { return !a.Assigns() }

// Conflicts reports whether a and b certainly touch the same memory and one of
// them writes it. Indexes that are not constant are taken to differ.
func (a Access) Conflicts(b Access) bool {
	return a.Var == b.Var && (!a.Atomic || !b.Atomic) && (a.disturbs(b) || b.disturbs(a))
}

func (a Access) disturbs(b Access) bool {
	if !a.Writes() {
		return false
	}
	shared := min(len(a.Path), len(b.Path))
	for i := range shared {
		if !sameMemory(a.Path[i], b.Path[i], i == len(a.Path)-1) {
			return false
		}
	}
	if len(b.Path) >= len(a.Path) {
		return b.Mode != Address || slices.ContainsFunc(b.Path[shared:], isDeref)
	}
	return b.Mode != Address && !slices.ContainsFunc(a.Path[shared:], isDeref)
}

// sameMemory compares a step of a write with that of another access. A store in
// a map changes the whole map, whatever the key.
func sameMemory(written, other Step, last bool) bool {
	return written.Kind == Deref || written.Kind == Entry && last ||
		written.Kind == Every || other.Kind == Every ||
		written.Name != "" && written.Name == other.Name
}

// Classify describes the use of the value at, which is found at the place p.
func Classify(info *types.Info, p Place, at inspector.Cursor) Access {
	a := Access{Place: p, Ident: at, Expr: syntax.Outer(at)}
	for a.Expr.ParentEdgeKind() != edge.IndexExpr_Index {
		steps, ok := Steps(info, a.Expr.Parent().Node())
		if !ok {
			break
		}
		a.Place, a.Expr = a.With(steps...), syntax.Outer(a.Expr.Parent())
	}

	parent := a.Expr.Parent()
	a.Mode = targetMode(a.Expr)
	switch a.Expr.ParentEdgeKind() {
	case edge.UnaryExpr_X:
		if parent.Node().(*ast.UnaryExpr).Op == token.AND {
			a.Mode, a.Expr = Address, parent
		}
	case edge.SliceExpr_X:
		if _, ok := a.underlying(info).(*types.Array); ok {
			a.Mode, a.Expr = Address, parent
		}
	case edge.SelectorExpr_X:
		a.selectMethod(info, parent)
	case edge.RangeStmt_X:
		a.rangeOver(info, parent.Node().(*ast.RangeStmt))
	case edge.CallExpr_Args:
		a.passTo(info, parent.Node().(*ast.CallExpr))
	}
	return a
}

func (a *Access) underlying(info *types.Info) types.Type {
	return Underlying(info, a.Expr.Node().(ast.Expr))
}

func (a *Access) selectMethod(info *types.Info, at inspector.Cursor) {
	selection := info.Selections[at.Node().(*ast.SelectorExpr)]
	if selection == nil {
		return
	}
	steps, t := Embedded(selection)
	a.Place = a.With(steps...)
	if HasPointerReceiver(selection) && !typekind.IsPointer(t) {
		a.Mode, a.Expr = Address, at
	}
}

func (a *Access) rangeOver(info *types.Info, loop *ast.RangeStmt) {
	switch a.underlying(info).(type) {
	case *types.Map:
		a.Place = a.With(Step{Kind: Deref}, Step{Kind: Entry})
	case *types.Slice:
		if loop.Value != nil {
			a.Place = a.With(Step{Kind: Deref}, Step{Kind: Every})
		}
	case *types.Array:
		if loop.Value == nil {
			a.measure()
		}
	}
}

// measure records that only the length of an array is used, which is a constant.
func (a *Access) measure() { a.Place = a.With(Step{Kind: Field, Name: "len"}) }

func (a *Access) passTo(info *types.Info, call *ast.CallExpr) {
	builtin, ok := typeutil.Callee(info, call).(*types.Builtin)
	if !ok || a.Expr.ParentEdgeIndex() != 0 {
		return
	}
	if info.Types[call].Value != nil {
		a.measure()
	} else if _, ok := a.underlying(info).(*types.Map); ok {
		a.Place = a.With(Step{Kind: Deref}, Step{Kind: Entry})
		if builtin.Name() == "delete" || builtin.Name() == "clear" {
			a.Mode = Update
		}
	}
}

// BuildsOn reports whether the value assigned to target, which denotes p, is
// computed from what p held: p = append(p, x), but not p = p[:0].
func BuildsOn(info *types.Info, target inspector.Cursor, p Place) bool {
	value, found := Assigned(target), false
	if value.Valid() {
		value.Inspect([]ast.Node{(*ast.Ident)(nil), (*ast.FuncLit)(nil)}, func(at inspector.Cursor) bool {
			id, ok := at.Node().(*ast.Ident)
			if ok && id.Name == p.Var.Name() && info.Uses[id] == p.Var {
				use := Classify(info, Place{Var: p.Var}, at)
				found = found || use.Leads(p) && !Empties(info, use)
			}
			return ok
		})
	}
	return found
}

// Empties reports whether a is the x of x[:0].
func Empties(info *types.Info, a Access) bool {
	slice, ok := a.Expr.Parent().Node().(*ast.SliceExpr)
	if !ok || slice.High == nil {
		return false
	}
	high := info.Types[slice.High].Value
	return high != nil && high.String() == "0"
}
