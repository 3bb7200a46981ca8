// Package less turns a less function into a three-way comparison.
//
// Packages sort and slices run the same algorithms, and slices asks of a comparison
// only whether it is negative. So the order is the same, ties included, if the
// comparison is negative exactly when less was true. There are two ways to get one.
//
// A chain: the body is tried on every way in which its keys can compare. If it
// always agrees with "by this key, then by that", it is written afresh.
//
// A mirror: if the body takes the same path whichever element comes first, it keeps
// its statements and comments, and only the operands of its returns change.
package less

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

// A side is one of the two elements that are compared.
type side int

const (
	first  side = iota // s[i]
	second             // s[j]
)

func (s side) other() side { return 1 - s }

// A Func is a func(i, j int) bool that looks at the elements s[i] and s[j].
type Func struct {
	*rule.Context
	Decl  inspector.Cursor // the literal or the method
	Slice types.Type
	Elem  types.Type

	// elements are the expressions that stand for an element, and stmts the body
	// without the opening statements that only name them: x, y := s[i], s[j].
	elements map[ast.Node]side
	uses     []inspector.Cursor // of elements, in order
	names    [2]string
	stmts    []ast.Stmt
	indexes  bool // stmts index the slice themselves

	values  map[*types.Var]value // of the body's other variables, if they keep the one that they start with
	assumed string               // what reading the body has taken for granted
	shapes  map[shaped]shape
	short   map[shape]shape
	// tied are the keys known to be equal at the statement that a [mirror] has reached.
	tied []shape
}

// A value is the nth result of an expression.
type value struct {
	expr ast.Expr
	nth  int
}

// Parse finds the elements in fn. It is the slice being sorted for which isSlice is true.
func Parse(c *rule.Context, fn inspector.Cursor, slice types.Type, isSlice func(ast.Expr) bool) (*Func, error) {
	l := &Func{
		Context: c, Decl: fn, Slice: slice, Elem: slice.Underlying().(*types.Slice).Elem(),
		elements: map[ast.Node]side{}, stmts: place.Block(fn).List,
		values: map[*types.Var]value{}, shapes: map[shaped]shape{}, short: map[shape]shape{},
	}
	sig := place.For(c).Signature(fn)
	if len(c.Uses(sig.Results().At(0))) > 0 {
		return nil, errors.New("less is not a comparison of keys: it uses its named result")
	}
	var indexed []inspector.Cursor
	for _, s := range []side{first, second} {
		for _, use := range c.Uses(sig.Params().At(int(s))) {
			index, ok := use.Parent().Node().(*ast.IndexExpr)
			if !ok || use.ParentEdgeKind() != edge.IndexExpr_Index || !isSlice(index.X) {
				return nil, errors.New("less uses an index for more than its element: " + types.ExprString(EnclosingExpr(use)))
			}
			l.elements[index], indexed = s, append(indexed, use.Parent())
		}
	}
	for len(l.stmts) > 0 && l.nameElements(l.stmts[0]) {
		l.stmts = l.stmts[1:]
	}
	for _, at := range indexed {
		if len(l.stmts) > 0 && at.Node().Pos() >= l.stmts[0].Pos() {
			l.uses, l.indexes = append(l.uses, at), true
		}
	}
	l.noteValues()
	return l, nil
}

func (l *Func) noteValues() {
	for at := range place.Body(l.Decl).Preorder((*ast.AssignStmt)(nil)) {
		assign := at.Node().(*ast.AssignStmt)
		if !l.isDefinition(assign) {
			continue
		}
		for i, name := range assign.Lhs {
			switch v := VariableOf(l.Info, name); {
			case v == nil || !place.For(l).Constant(v):
			case len(assign.Rhs) == 1:
				l.values[v] = value{assign.Rhs[0], i}
			default:
				l.values[v] = value{expr: assign.Rhs[i]}
			}
		}
	}
}

// EnclosingExpr returns the expression around at, or else at itself.
func EnclosingExpr(at inspector.Cursor) ast.Expr {
	if e, ok := at.Parent().Node().(ast.Expr); ok {
		return e
	}
	return at.Node().(ast.Expr)
}

// nameElements reports whether stmt does nothing but name elements or their
// addresses, and if so takes the names to stand for the elements.
func (l *Func) nameElements(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || assign.Tok != token.DEFINE || len(assign.Lhs) != len(assign.Rhs) {
		return false
	}
	sides := make([]side, len(assign.Lhs))
	for i, e := range assign.Rhs {
		v := l.Info.Defs[assign.Lhs[i].(*ast.Ident)]
		if addr, ok := e.(*ast.UnaryExpr); ok && addr.Op == token.AND && v != nil && l.onlySelects(v) {
			e = addr.X
		}
		if sides[i], ok = l.elements[e]; !ok || v == nil {
			return false
		}
	}
	for i, name := range assign.Lhs {
		v := l.Info.Defs[name.(*ast.Ident)]
		l.names[sides[i]] = v.Name()
		for _, use := range l.Uses(v) {
			l.elements[use.Node()], l.uses = sides[i], append(l.uses, use)
		}
	}
	return true
}

// onlySelects reports whether the pointer v is used only to reach fields, so
// that the struct itself could stand in its place.
func (l *Func) onlySelects(v types.Object) bool {
	return !slices.ContainsFunc(l.Uses(v), func(use inspector.Cursor) bool {
		sel, ok := use.Parent().Node().(*ast.SelectorExpr)
		return !ok || l.Info.Selections[sel] == nil || l.Info.Selections[sel].Kind() != types.FieldVal
	})
}

// isDefinition reports whether stmt only declares new variables.
func (l *Func) isDefinition(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || assign.Tok != token.DEFINE {
		return false
	}
	return !slices.ContainsFunc(assign.Lhs, func(name ast.Expr) bool {
		return l.Info.Uses[name.(*ast.Ident)] != nil
	})
}

// Declares reports whether the body has a variable called name.
func (l *Func) Declares(name string) bool {
	for at := range l.Decl.Preorder((*ast.Ident)(nil)) {
		if id := at.Node().(*ast.Ident); id.Name == name && l.Info.Defs[id] != nil && syntax.Contains(place.Block(l.Decl), id.Pos()) {
			return true
		}
	}
	return false
}

// IsElement reports whether e is one of the elements itself.
func (l *Func) IsElement(e ast.Node) bool {
	_, ok := l.elements[e]
	return ok
}

// truth returns the value of e if it is true or false. A named constant is a
// switch that somebody may throw, or that another build sets otherwise.
func (l *Func) truth(e ast.Expr) (value, isConstant bool) {
	name, ok := ast.Unparen(e).(*ast.Ident)
	if !ok || l.Info.Uses[name] != types.Universe.Lookup("true") && l.Info.Uses[name] != types.Universe.Lookup("false") {
		return false, false
	}
	return name.Name == "true", true
}

// IsPlainAscending reports whether l is exactly return s[i] < s[j].
func (l *Func) IsPlainAscending() bool {
	body := place.Block(l.Decl).List
	if len(body) != 1 || len(l.stmts) != 1 || !l.isOneTest() {
		return false
	}
	test, ok := body[0].(*ast.ReturnStmt).Results[0].(*ast.BinaryExpr)
	return ok && test.Op == token.LSS && l.IsElement(test.X) && l.elements[test.X] == first
}

// VariableOf returns the variable that e names, or nil.
func VariableOf(info *types.Info, e ast.Expr) *types.Var {
	id, _ := ast.Unparen(e).(*ast.Ident)
	if id == nil {
		return nil
	}
	v, _ := info.ObjectOf(id).(*types.Var)
	return v
}

// IsBuiltin reports whether call is of the built-in function with the given name.
func IsBuiltin(info *types.Info, call *ast.CallExpr, name string) bool {
	builtin, ok := typeutil.Callee(info, call).(*types.Builtin)
	return ok && builtin.Name() == name
}
