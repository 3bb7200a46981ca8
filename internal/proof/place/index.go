package place

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// An Index describes the local variables and the functions of a package, each
// when it is first asked for.
type Index struct {
	*source.Package
	locals    map[*types.Var]*Local
	histories map[*types.Var]History
	jumps     map[inspector.Cursor]bool
}

// For returns the Index of pkg.
func For(pkg source.Holder) *Index {
	return source.Shared(pkg, func(pkg *source.Package) *Index {
		return &Index{pkg, map[*types.Var]*Local{}, map[*types.Var]History{}, map[inspector.Cursor]bool{}}
	})
}

// Jumps reports whether the function fn has a goto.
func (x *Index) Jumps(fn inspector.Cursor) bool {
	jumps, ok := x.jumps[fn]
	if !ok {
		for at := range fn.Preorder((*ast.BranchStmt)(nil)) {
			jumps = jumps || at.Node().(*ast.BranchStmt).Tok == token.GOTO
		}
		x.jumps[fn] = jumps
	}
	return jumps
}

// JumpsAround reports whether the top-level declaration around pos has a goto.
func (x *Index) JumpsAround(pos token.Pos) bool {
	decl, _ := x.File(pos).Decl(pos)
	return x.Jumps(decl)
}

// A Local is a variable of a function, a parameter or a result.
type Local struct {
	Var      *types.Var
	Def      inspector.Cursor // the declaring identifier
	Func     inspector.Cursor // the declaration or literal that it belongs to
	Accesses []Access         // in source order, without the declaration

	// Initial is the expression that it is declared with, if it has one to itself.
	Initial ast.Expr
	// StartsZero means that it is a result, or is declared by var with no value.
	StartsZero bool

	// Fixed means that the variable is given a value at most once, as f is in
	//
	//	var f func()
	//	f = func() { f() }
	//
	// Its fields may still be set and its address taken: a proof asks [Index.Constant].
	// Value is that one value, and is not valid if the variable stays zero or the caller sets it.
	Value inspector.Cursor
	Fixed bool
}

// IsLocal reports whether v is declared by a function.
func IsLocal(v *types.Var) bool {
	return v.Kind() != types.PackageVar && v.Kind() != types.FieldVar
}

// Local describes v, or returns nil if no function of the package declares it.
func (x *Index) Local(v *types.Var) *Local {
	if !IsLocal(v) {
		return nil
	}
	local, ok := x.locals[v]
	if !ok {
		local = x.describe(v)
		x.locals[v] = local
	}
	return local
}

func (x *Index) describe(v *types.Var) *Local {
	def, ok := x.declaration(v)
	if !ok {
		return nil
	}
	local := &Local{Var: v, Def: def, Func: syntax.EnclosingFunc(def)}
	if !local.Func.Valid() {
		return nil
	}
	values := 0
	if local.Value = Assigned(def); local.Value.Valid() || v.Kind() != types.LocalVar || def.ParentEdgeKind() != edge.ValueSpec_Names {
		values++
	}
	if local.Value.Valid() && !isTuple(x.Info, def, local.Value) {
		local.Initial = local.Value.Node().(ast.Expr)
	}
	local.StartsZero = values == 0 || v.Kind() == types.ResultVar
	for _, use := range x.Uses(v) {
		a := Classify(x.Info, Place{Var: v}, use)
		local.Accesses = append(local.Accesses, a)
		if a.Writes() && len(a.Path) == 0 {
			local.Value = Assigned(a.Expr)
			values++
		}
	}
	if local.Fixed = values <= 1; !local.Fixed {
		local.Value = inspector.Cursor{}
	}
	return local
}

// isTuple reports whether the name at def gets only a part of value, or a value of another type in each case.
func isTuple(info *types.Info, def, value inspector.Cursor) bool {
	_, several := info.TypeOf(value.Node().(ast.Expr)).(*types.Tuple)
	return several || def.Parent().ParentEdgeKind() == edge.TypeSwitchStmt_Assign
}

// declaration finds the identifier of obj by searching its top-level
// declaration, so that a file with few candidates needs no index of its names.
func (x *Index) declaration(obj types.Object) (inspector.Cursor, bool) {
	const searchable = 4096 // bytes
	if file := x.File(obj.Pos()); file != nil && obj.Name() != "" {
		if decl, ok := file.Decl(obj.Pos()); ok && obj.Pos()-decl.Node().Pos() < searchable {
			for at := range decl.Preorder((*ast.Ident)(nil)) {
				if at.Node().Pos() == obj.Pos() {
					return at, true
				}
			}
		}
		return x.Def(obj)
	}
	return inspector.Cursor{}, false
}

// Assigned returns the expression that gives its value to target, the left side
// of an assignment or a declared name. For x, y = f() that is the call. The
// result is not valid if there is none.
func Assigned(target inspector.Cursor) inspector.Cursor {
	switch kind, i := target.ParentEdge(); kind {
	case edge.AssignStmt_Lhs:
		if assign := target.Parent().Node().(*ast.AssignStmt); assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE {
			return syntax.Inner(target.Parent().ChildAt(edge.AssignStmt_Rhs, min(i, len(assign.Rhs)-1)))
		}
	case edge.ValueSpec_Names:
		if n := len(target.Parent().Node().(*ast.ValueSpec).Values); n > 0 {
			return syntax.Inner(target.Parent().ChildAt(edge.ValueSpec_Values, min(i, n-1)))
		}
	}
	return inspector.Cursor{}
}

// Within returns the accesses that start in [from, to).
func (l *Local) Within(from, to token.Pos) []Access {
	first := func(pos token.Pos) int {
		i, _ := slices.BinarySearchFunc(l.Accesses, pos, func(a Access, pos token.Pos) int {
			return int(a.Ident.Node().Pos() - pos)
		})
		return i
	}
	return l.Accesses[first(from):first(to)]
}

// Callee returns the declaration or literal of the function that call runs, if
// it is the package's own: a function, a method, a literal, or a variable that
// only ever holds one literal.
func (x *Index) Callee(call inspector.Cursor) (inspector.Cursor, bool) {
	if fn := typeutil.StaticCallee(x.Info, call.Node().(*ast.CallExpr)); fn != nil {
		if file := x.File(fn.Pos()); file != nil && fn.Pkg() == x.Types {
			decl, _ := file.Decl(fn.Pos())
			body, ok := decl.Node().(*ast.FuncDecl)
			return decl, ok && body.Body != nil
		}
		return inspector.Cursor{}, false
	}
	return x.Literal(call.ChildAt(edge.CallExpr_Fun, -1))
}

// Literal returns the function literal that the expression at always stands for.
func (x *Index) Literal(at inspector.Cursor) (inspector.Cursor, bool) {
	at = syntax.Inner(at)
	if id, ok := at.Node().(*ast.Ident); ok {
		v, ok := x.Info.Uses[id].(*types.Var)
		if !ok || v.Kind() != types.LocalVar {
			return at, false
		}
		if _, isFunc := v.Type().Underlying().(*types.Signature); isFunc {
			if local := x.Local(v); local != nil && local.Value.Valid() {
				at = local.Value
			}
		}
	}
	_, ok := at.Node().(*ast.FuncLit)
	return at, ok
}

// Body returns the body of a loop, or of a function declaration or literal.
func Body(fn inspector.Cursor) inspector.Cursor {
	body, _ := fn.LastChild()
	return body
}

// Block is [Body] as a node.
func Block(fn inspector.Cursor) *ast.BlockStmt { return Body(fn).Node().(*ast.BlockStmt) }

// Signature returns the type of a function declaration or literal.
func (x *Index) Signature(fn inspector.Cursor) *types.Signature {
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		return x.Info.Defs[decl.Name].Type().(*types.Signature)
	}
	return x.Info.TypeOf(fn.Node().(*ast.FuncLit)).(*types.Signature)
}

// Loop returns the innermost loop of the same function that repeats at.
func Loop(at inspector.Cursor) (inspector.Cursor, bool) {
	for outer := range at.Parent().Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		switch loop := outer.Node().(type) {
		case *ast.FuncLit:
			return outer, false
		case *ast.ForStmt:
			if loop.Init == nil || !syntax.Contains(loop.Init, at.Node().Pos()) {
				return outer, true
			}
		case *ast.RangeStmt:
			if !syntax.Contains(loop.X, at.Node().Pos()) {
				return outer, true
			}
		}
	}
	return at, false
}
