package effect

import (
	"github.com/funclint/funclint/internal/proof/place"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A walker adds up the effects of the code that it is led over.
type walker struct {
	*Analysis
	skip    func(ast.Node) bool
	own     []ast.Node       // variables declared in these do not count
	sig     *types.Signature // of the declared function whose whole body is walked
	effects *Effects
}

func (w *walker) walk(n ast.Node) {
	if n != nil {
		ast.Inspect(n, w.visit)
	}
}

func (w *walker) visit(n ast.Node) bool {
	if n == nil || w.skip != nil && w.skip(n) {
		return false
	}
	if w.sig != nil && w.effects.Unknown != nil {
		return false // It can reach no local variable of a caller that unknown code cannot.
	}
	if e, ok := n.(ast.Expr); ok {
		return w.expr(e)
	}
	return w.stmt(n)
}

// stmt records what n does, and reports whether its children are still to be walked.
func (w *walker) stmt(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.AssignStmt:
		w.assignment(n)
		return false
	case *ast.IncDecStmt:
		w.walk(n.X)
		w.store(n.X)
		return false
	case *ast.RangeStmt:
		w.rangeLoop(n)
		return false
	case *ast.ForStmt:
		w.panicsIf(n.Cond == nil)
	case *ast.SwitchStmt:
		w.panicsIf(n.Tag != nil && mayFailToCompare(w.info.TypeOf(n.Tag)))
	case *ast.SendStmt, *ast.SelectStmt, *ast.GoStmt:
		w.unknown(n) // other goroutines' writes become visible
	case *ast.TypeSpec:
		return false
	}
	return true
}

func (w *walker) assignment(n *ast.AssignStmt) {
	for _, lhs := range n.Lhs {
		if n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
			w.walk(lhs)
		}
		w.store(lhs)
	}
	for _, rhs := range n.Rhs {
		w.walk(rhs)
	}
	switch n.Tok {
	case token.QUO_ASSIGN, token.REM_ASSIGN:
		w.operator(n.Lhs[0], token.QUO, n.Rhs[0])
	case token.SHL_ASSIGN, token.SHR_ASSIGN:
		w.operator(n.Lhs[0], token.SHL, n.Rhs[0])
	}
}

func (w *walker) rangeLoop(n *ast.RangeStmt) {
	w.walk(n.X)
	switch t := w.info.TypeOf(n.X); t.Underlying().(type) {
	case *types.Slice, *types.Map:
		w.read(Contents(t))
	case *types.Pointer:
		w.effects.Panics = true
		w.read(Contents(t))
	case *types.Array, *types.Basic:
	default:
		w.unknown(n.X)
	}
	for _, v := range []ast.Expr{n.Key, n.Value} {
		if v != nil {
			w.store(v)
		}
	}
	w.walk(n.Body)
}

// expr records what e does, and reports whether its children are still to be walked.
func (w *walker) expr(e ast.Expr) bool {
	if tv := w.info.Types[e]; tv.Value != nil || tv.IsType() {
		return false
	}
	switch e := e.(type) {
	case *ast.FuncLit:
		return false
	case *ast.Ident:
		if v, ok := w.info.Uses[e].(*types.Var); ok && !v.IsField() {
			w.read(Variable(v))
		}
	case *ast.SelectorExpr:
		w.selector(e)
		return false
	case *ast.IndexExpr, *ast.StarExpr:
		w.read(w.locate(e))
		return false
	case *ast.SliceExpr:
		w.panicsIf(e.Low != nil || e.High != nil && !w.isZero(e.High) || e.Max != nil || typekind.IsPointer(w.info.TypeOf(e.X)))
	case *ast.TypeAssertExpr:
		_, commaOK := w.info.TypeOf(e).(*types.Tuple)
		w.panicsIf(e.Type != nil && !commaOK)
	case *ast.BinaryExpr:
		w.operator(e.X, e.Op, e.Y)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			w.locate(e.X)
			return false
		}
		if e.Op == token.ARROW {
			w.unknown(e)
		}
	case *ast.CompositeLit:
		m, ok := w.info.TypeOf(e).Underlying().(*types.Map)
		w.panicsIf(ok && len(e.Elts) > 0 && mayFailToCompare(m.Key()))
	case *ast.CallExpr:
		w.call(e)
		return false
	}
	return true
}

func (w *walker) selector(e *ast.SelectorExpr) {
	sel := w.info.Selections[e]
	if sel == nil || sel.Kind() == types.FieldVal {
		w.read(w.locate(e))
		return
	}
	if sel.Kind() == types.MethodExpr {
		return
	}
	path := sel.Index()
	p, t := follow(w.locate(e.X), w.info.TypeOf(e.X), path[:len(path)-1], w.loadPointer)
	switch wantsPointer := place.HasPointerReceiver(sel); {
	case wantsPointer && !typekind.IsPointer(t):
	case !wantsPointer && typekind.IsPointer(t):
		w.loadPointer(p)
		w.read(Contents(t))
	default:
		w.read(p)
		w.panicsIf(types.IsInterface(t))
	}
}

// locate records the effects of finding the region that e denotes, and returns
// that region. If e denotes none, it records the effects of evaluating e.
func (w *walker) locate(e ast.Expr) Region {
	e = ast.Unparen(e)
	if w.skip != nil && w.skip(e) {
		return Region{}
	}
	switch e := e.(type) {
	case *ast.Ident:
		return w.RegionOf(e)
	case *ast.StarExpr:
		w.walk(e.X)
		w.effects.Panics = true
		return w.RegionOf(e)
	case *ast.IndexExpr:
		return w.locateElement(e)
	case *ast.SelectorExpr:
		sel := w.info.Selections[e]
		if sel == nil {
			return w.RegionOf(e.Sel)
		}
		if sel.Kind() == types.FieldVal {
			p, _ := follow(w.locate(e.X), w.info.TypeOf(e.X), sel.Index(), w.loadPointer)
			return p
		}
	}
	w.walk(e)
	return Region{}
}

func (w *walker) locateElement(e *ast.IndexExpr) Region {
	t := w.info.TypeOf(e.X)
	w.walk(e.Index)
	switch u := t.Underlying().(type) {
	case *types.Signature: // an instantiation, perhaps of a method
		w.walk(e.X)
		return Region{}
	case *types.Array:
		w.panicsIf(w.info.Types[e.Index].Value == nil)
		return w.locate(e.X)
	case *types.Map:
		w.panicsIf(mayFailToCompare(u.Key()))
	default:
		w.effects.Panics = true
	}
	w.walk(e.X)
	return Contents(t)
}

func (w *walker) loadPointer(p Region) {
	w.read(p)
	w.effects.Panics = true
}

func (w *walker) store(lhs ast.Expr) {
	p := w.locate(lhs)
	w.panicsIf(p.root == entries) // the map may be nil
	w.write(p)
	if index, ok := ast.Unparen(lhs).(*ast.IndexExpr); ok && typekind.IsTypeParam(w.info.TypeOf(index.X)) {
		w.write(w.RegionOf(index.X)) // it may be an array
	}
}

func (w *walker) operator(x ast.Expr, op token.Token, y ast.Expr) {
	tx, ty := w.info.Types[x], w.info.Types[y]
	switch op {
	case token.QUO, token.REM:
		w.panicsIf(ty.Value == nil && !typekind.IsBasic(w.info.TypeOf(x), types.IsFloat|types.IsComplex))
	case token.SHL, token.SHR:
		w.panicsIf(ty.Value == nil && !typekind.IsBasic(ty.Type, types.IsUnsigned))
	case token.EQL, token.NEQ:
		w.panicsIf(!tx.IsNil() && !ty.IsNil() && mayFailToCompare(tx.Type) && mayFailToCompare(ty.Type))
	}
}

// mayFailToCompare reports whether comparing or hashing values of type t can panic.
func mayFailToCompare(t types.Type) bool { return typekind.AnyPart(t, types.IsInterface) }

func (w *walker) isZero(e ast.Expr) bool {
	value := w.info.Types[e].Value
	return value != nil && value.String() == "0"
}

func (w *walker) read(p Region) {
	if w.counts(p) {
		w.effects.reads.add(p)
	}
}

func (w *walker) write(p Region) {
	if w.counts(p) {
		w.effects.writes.add(p)
	}
}

func (w *walker) counts(p Region) bool {
	if p.isLocal() {
		return !slices.ContainsFunc(w.own, func(n ast.Node) bool { return syntax.Contains(n, p.v.Pos()) })
	}
	w.effects.globals = w.effects.globals || p.root == named
	return p.root != nowhere
}

func (w *walker) panicsIf(cond bool) { w.effects.Panics = w.effects.Panics || cond }

func (w *walker) unknown(n ast.Node) {
	e := w.effects
	e.Panics, e.Outside, e.reads.anything, e.writes.anything = true, true, true, true
	if e.Unknown == nil {
		e.Unknown = n
	}
}
