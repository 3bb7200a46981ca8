package loopfilter

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// as returns e without its parentheses, if that is a T.
func as[T ast.Expr](e ast.Expr) (T, bool) {
	t, ok := ast.Unparen(e).(T)
	return t, ok
}

// assignment takes apart a statement of the form lhs op rhs, for any of ops.
func assignment(stmt ast.Stmt, ops ...token.Token) (lhs, rhs ast.Expr, ok bool) {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || len(assign.Rhs) != 1 || !slices.Contains(ops, assign.Tok) {
		return nil, nil, false
	}
	return ast.Unparen(assign.Lhs[0]), ast.Unparen(assign.Rhs[0]), true
}

// setting takes apart x = v, x := v, var x = v and, with a nil value, var x T.
func setting(stmt ast.Stmt) (lhs, value ast.Expr, ok bool) {
	decl, ok := stmt.(*ast.DeclStmt)
	if !ok {
		return assignment(stmt, token.ASSIGN, token.DEFINE)
	}
	gen := decl.Decl.(*ast.GenDecl)
	if gen.Tok != token.VAR || len(gen.Specs) != 1 {
		return nil, nil, false
	}
	spec := gen.Specs[0].(*ast.ValueSpec)
	if len(spec.Values) == 1 {
		value = ast.Unparen(spec.Values[0])
	}
	return spec.Names[0], value, len(spec.Names) == 1
}

func declares(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return !ok || assign.Tok == token.DEFINE
}

// returned returns the operands of stmt if it is a return statement.
func returned(stmt ast.Stmt) []ast.Expr {
	if ret, ok := stmt.(*ast.ReturnStmt); ok {
		return ret.Results
	}
	return nil
}

// incremented returns x if stmt is x++, x += 1 or x = x + 1.
func (p *pass) incremented(stmt ast.Stmt) ast.Expr {
	if inc, ok := stmt.(*ast.IncDecStmt); ok && inc.Tok == token.INC {
		return ast.Unparen(inc.X)
	}
	if total, term := p.addition(stmt); total != nil && p.isInt(term, 1) {
		return total
	}
	return nil
}

// addition takes apart total += term, total = total + term and total = term + total.
func (p *pass) addition(stmt ast.Stmt) (total, term ast.Expr) {
	if total, term, ok := assignment(stmt, token.ADD_ASSIGN); ok {
		return total, term
	}
	total, rhs, _ := assignment(stmt, token.ASSIGN)
	switch sum, ok := rhs.(*ast.BinaryExpr); {
	case !ok || sum.Op != token.ADD:
	case p.same(total, sum.X):
		return total, ast.Unparen(sum.Y)
	case p.same(total, sum.Y):
		return total, ast.Unparen(sum.X)
	}
	return nil, nil
}

// builtin returns e if it is a call of the named built-in function.
func (p *pass) builtin(e ast.Expr, name string) (*ast.CallExpr, bool) {
	call, ok := as[*ast.CallExpr](e)
	if !ok {
		return nil, false
	}
	id, ok := as[*ast.Ident](call.Fun)
	return call, ok && id.Name == name && p.Info.Uses[id] == types.Universe.Lookup(name)
}

// lengthOf returns x if e is len(x).
func (p *pass) lengthOf(e ast.Expr) ast.Expr {
	if call, ok := p.builtin(e, "len"); ok {
		return ast.Unparen(call.Args[0])
	}
	return nil
}

// calleeName returns e and a name such as "sort.Strings", if it is a call of a declared function.
func (p *pass) calleeName(e ast.Expr) (*ast.CallExpr, string) {
	call, ok := as[*ast.CallExpr](e)
	if !ok {
		return nil, ""
	}
	fn := typeutil.StaticCallee(p.Info, call)
	if fn == nil {
		return nil, ""
	}
	return call, fn.Origin().FullName()
}

// evaluated returns the expression that stmt consists of, or nil.
func evaluated(stmt ast.Stmt) ast.Expr {
	if s, ok := stmt.(*ast.ExprStmt); ok {
		return s.X
	}
	return nil
}

// variable returns the variable that e names or declares, or nil.
func (p *pass) variable(e ast.Expr) *types.Var {
	id, ok := as[*ast.Ident](e)
	if !ok || id.Name == "_" {
		return nil
	}
	v, _ := p.Info.ObjectOf(id).(*types.Var)
	return v
}

func (p *pass) is(e ast.Expr, v *types.Var) bool { return v != nil && p.variable(e) == v }

func (p *pass) isInt(e ast.Expr, n int64) bool {
	value := constant.ToInt(p.constant(e))
	return value.Kind() == constant.Int && constant.Compare(value, token.EQL, constant.MakeInt64(n))
}

func (p *pass) isBool(e ast.Expr, b bool) bool {
	value := p.constant(e)
	return value.Kind() == constant.Bool && constant.BoolVal(value) == b
}

func (p *pass) constant(e ast.Expr) constant.Value {
	if value := p.Info.Types[e].Value; value != nil && !p.builds.ValueVaries(e) {
		return value
	}
	return constant.MakeUnknown()
}

// isZero reports whether e, as a value of type t, is plainly its zero value.
func (p *pass) isZero(e ast.Expr, t types.Type) bool {
	e = ast.Unparen(e)
	if p.Info.Types[e].IsNil() {
		return true
	}
	if types.IsInterface(t) {
		return false
	}
	switch e := e.(type) {
	case *ast.CompositeLit:
		_, isStruct := t.Underlying().(*types.Struct)
		_, isArray := t.Underlying().(*types.Array)
		return len(e.Elts) == 0 && (isStruct || isArray)
	case *ast.CallExpr:
		if p.Info.Types[e.Fun].IsType() && p.Info.Types[e.Args[0]].IsNil() {
			return true
		}
	}
	value := p.constant(e)
	return p.isInt(e, 0) || p.isBool(e, false) || value.Kind() == constant.String && constant.StringVal(value) == ""
}

// same reports whether x and y are the same path of names, fields and indexes.
func (p *pass) same(x, y ast.Expr) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		y, ok := as[*ast.Ident](y)
		return ok && x.Name != "_" && p.Info.ObjectOf(x) == p.Info.ObjectOf(y)
	case *ast.SelectorExpr:
		y, ok := as[*ast.SelectorExpr](y)
		return ok && x.Sel.Name == y.Sel.Name && p.same(x.X, y.X)
	case *ast.StarExpr:
		y, ok := as[*ast.StarExpr](y)
		return ok && p.same(x.X, y.X)
	case *ast.IndexExpr:
		y, ok := as[*ast.IndexExpr](y)
		return ok && p.same(x.X, y.X) && p.same(x.Index, y.Index)
	case *ast.BasicLit:
		y, ok := as[*ast.BasicLit](y)
		return ok && x.Value == y.Value
	}
	return false
}

// root returns the variable with which the path e starts, or nil.
func (p *pass) root(e ast.Expr) *types.Var {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return p.root(e.X)
	case *ast.StarExpr:
		return p.root(e.X)
	case *ast.IndexExpr:
		return p.root(e.X)
	case *ast.SliceExpr:
		return p.root(e.X)
	}
	return p.variable(e)
}

// mentions reports whether any of nodes uses v.
func (p *pass) mentions(v *types.Var, nodes ...ast.Node) bool {
	return v != nil && p.mentionsAny(func(used types.Object) bool { return used == v }, nodes...)
}

func (p *pass) mentionsAny(match func(types.Object) bool, nodes ...ast.Node) bool {
	for _, root := range nodes {
		for n := range ast.Preorder(root) {
			if id, ok := n.(*ast.Ident); ok && p.Info.Uses[id] != nil && match(p.Info.Uses[id]) {
				return true
			}
		}
	}
	return false
}

func inAny(nodes []ast.Node, pos token.Pos) bool {
	return slices.ContainsFunc(nodes, func(n ast.Node) bool { return syntax.Contains(n, pos) })
}

func nodesOf[N ast.Node](list []N) []ast.Node {
	nodes := make([]ast.Node, len(list))
	for i, n := range list {
		nodes[i] = n
	}
	return nodes
}

// short returns e for a message, with literals abbreviated.
func short(e ast.Expr) string { return types.ExprString(e) }

// core returns the underlying type of t or, for a type parameter such as
// S ~[]E, the one that its constraint allows.
func core(t types.Type) types.Type {
	param, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		return t.Underlying()
	}
	constraint := param.Underlying().(*types.Interface)
	if constraint.NumEmbeddeds() != 1 {
		return constraint
	}
	only := constraint.EmbeddedType(0)
	if union, ok := only.(*types.Union); ok && union.Len() == 1 {
		only = union.Term(0).Type()
	}
	return only.Underlying()
}

// totallyOrdered reports whether t is ordered and has no NaN.
func totallyOrdered(t types.Type) bool { return typekind.IsBasic(t, types.IsInteger|types.IsString) }

var (
	boolType = types.Typ[types.Bool]
	intType  = types.Typ[types.Int]
)
