package effect

import (
	"go/ast"
	"go/token"
	"go/types"
	"sort"

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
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
	if decl := a.declAt(v.Pos()); decl != nil && !a.scanned[decl] {
		a.scanned[decl] = true
		s := scanner{Analysis: a}
		if ast.Inspect(decl, s.visit); s.jumps {
			ast.Inspect(decl, s.visit) // What came before the first goto can be reached again too.
		}
	}
	return a.record(v)
}

func (a *Analysis) record(v *types.Var) *variable {
	facts := a.variables[v]
	if facts == nil {
		facts = new(variable)
		a.variables[v] = facts
	}
	return facts
}

// A scanner fills in the variables of one declaration.
type scanner struct {
	*Analysis
	jumps    bool // a goto has been seen
	stack    []ast.Node
	literals []*ast.FuncLit
	repeats  []repeat // outermost first
}

// A repeat is a loop or function literal: code that may run again.
type repeat struct {
	node ast.Node
	own  token.Pos // variables declared from here on are new each time
}

func (s *scanner) visit(n ast.Node) bool {
	if n == nil {
		s.leave()
		return true
	}
	s.stack = append(s.stack, n)
	switch n := n.(type) {
	case *ast.FuncLit:
		s.literals = append(s.literals, n)
		s.repeats = append(s.repeats, repeat{n, n.Pos()})
	case *ast.ForStmt:
		s.repeats = append(s.repeats, repeat{n, n.Body.Pos()})
	case *ast.RangeStmt:
		s.repeats = append(s.repeats, repeat{n, n.Body.Pos()})
		s.assign(n.Key)
		s.assign(n.Value)
	case *ast.AssignStmt:
		for i, lhs := range n.Lhs {
			s.assign(lhs)
			s.initialise(lhs, i, n.Rhs, len(n.Lhs))
		}
	case *ast.ValueSpec:
		for i, name := range n.Names {
			s.initialise(name, i, n.Values, len(n.Names))
		}
	case *ast.BranchStmt:
		s.jumps = s.jumps || n.Tok == token.GOTO
	case *ast.IncDecStmt:
		s.assign(n.X)
	case *ast.Ident:
		s.capture(n)
	case ast.Expr:
		if v := s.local(AddressTaken(s.info, n)); v != nil {
			s.record(v).addressed.note(s.earliest(v, n))
		}
	}
	return true
}

func (s *scanner) leave() {
	n := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	if last := len(s.repeats) - 1; last >= 0 && s.repeats[last].node == n {
		s.repeats = s.repeats[:last]
	}
	if _, ok := n.(*ast.FuncLit); ok {
		s.literals = s.literals[:len(s.literals)-1]
	}
}

func (s *scanner) capture(name *ast.Ident) {
	if len(s.literals) == 0 {
		return
	}
	if v := s.local(name); v != nil && s.inClosure(v) {
		s.record(v).captured.note(s.earliest(v, name))
	}
}

func (s *scanner) assign(lhs ast.Expr) {
	v := s.local(lhs)
	if v == nil {
		return
	}
	s.record(v).reassigned = true
	if s.inClosure(v) {
		s.record(v).assignedByClosure.note(s.earliest(v, lhs))
	}
}

func (s *scanner) initialise(lhs ast.Expr, i int, values []ast.Expr, count int) {
	if id, ok := lhs.(*ast.Ident); ok && len(values) == count {
		if v, ok := s.info.Defs[id].(*types.Var); ok {
			s.record(v).init = values[i]
		}
	}
}

// local returns the local variable that e uses the whole or a part of, or nil.
func (s *scanner) local(e ast.Expr) *types.Var {
	for e != nil {
		if id, ok := e.(*ast.Ident); ok {
			if v, ok := s.info.Uses[id].(*types.Var); ok && !v.IsField() && !isGlobal(v) {
				return v
			}
		}
		e = Whole(s.info, e)
	}
	return nil
}

func (s *scanner) inClosure(v *types.Var) bool {
	return len(s.literals) > 0 && !syntax.Contains(s.literals[len(s.literals)-1], v.Pos())
}

// earliest returns the first position that can be reached with v after n has run.
func (s *scanner) earliest(v *types.Var, n ast.Node) token.Pos {
	if s.jumps {
		return v.Pos()
	}
	i := sort.Search(len(s.repeats), func(i int) bool { return s.repeats[i].own > v.Pos() })
	if i < len(s.repeats) {
		return s.repeats[i].node.Pos()
	}
	return n.Pos()
}

// Whole returns the operand in whose own memory e lies: x for (x), for x.f if x
// is a struct and for x[i] if x is an array. For any other e it returns nil.
func Whole(info *types.Info, e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.SelectorExpr:
		if sel := info.Selections[e]; sel != nil && sel.Kind() == types.FieldVal && !sel.Indirect() {
			return e.X
		}
	case *ast.IndexExpr:
		if t := info.TypeOf(e.X); t != nil && mayBeArray(t) {
			return e.X
		}
	}
	return nil
}

// AddressTaken returns the operand whose address e takes, or nil: x for &x, for
// x[:] if x is an array and for x.m if that stands for (&x).m or (&x.f).m.
func AddressTaken(info *types.Info, e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return e.X
		}
	case *ast.SliceExpr:
		if mayBeArray(info.TypeOf(e.X)) {
			return e.X
		}
	case *ast.SelectorExpr:
		sel := info.Selections[e]
		if sel == nil || sel.Kind() != types.MethodVal || !hasPointerReceiver(sel) {
			return nil
		}
		indirect := false
		path := sel.Index()
		_, t := follow(Place{}, info.TypeOf(e.X), path[:len(path)-1], func(Place) { indirect = true })
		if !indirect && !typekind.IsPointer(t) {
			return e.X
		}
	}
	return nil
}

func hasPointerReceiver(sel *types.Selection) bool {
	recv := sel.Obj().(*types.Func).Signature().Recv()
	return recv != nil && typekind.IsPointer(recv.Type())
}

// mayBeArray reports whether t is an array, or a type parameter that admits one.
func mayBeArray(t types.Type) bool {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return true
	case *types.Interface:
		for embedded := range u.EmbeddedTypes() {
			if mayBeArray(embedded) {
				return true
			}
		}
	case *types.Union:
		for term := range u.Terms() {
			if mayBeArray(term.Type()) {
				return true
			}
		}
	}
	return false
}
