package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

const never = token.Pos(math.MaxInt32)

// Variables says from where on local variables keep their value.
type Variables struct {
	pkg     *place.Index
	settled map[*types.Var]token.Pos
	notNil  map[*types.Var]bool
}

// VariablesOf returns the Variables of pkg.
func VariablesOf(pkg source.Holder) *Variables {
	return source.Shared(pkg, func(pkg *source.Package) *Variables {
		return &Variables{pkg: place.For(pkg), settled: map[*types.Var]token.Pos{}, notNil: map[*types.Var]bool{}}
	})
}

// Settled reports whether v is a local variable that cannot change once control
// has reached pos, so that reading it there and at any later time are the same.
func (vs *Variables) Settled(v *types.Var, pos token.Pos) bool {
	last, ok := vs.settled[v]
	if !ok {
		last = vs.lastChange(v)
		vs.settled[v] = last
	}
	return last <= pos
}

// Initialiser returns the expression whose value the local variable v has for
// its whole life, or nil.
func (vs *Variables) Initialiser(v *types.Var) ast.Expr {
	if !vs.Settled(v, v.Pos()) {
		return nil
	}
	return effect.For(vs.pkg).OnlyValue(v)
}

// Jumps reports whether the top-level declaration around pos has a goto.
func (vs *Variables) Jumps(pos token.Pos) bool {
	decl, _ := vs.pkg.File(pos).Decl(pos)
	return vs.pkg.Jumps(decl)
}

// lastChange returns a position that control passes only after v's last change.
func (vs *Variables) lastChange(v *types.Var) token.Pos {
	local := vs.pkg.Local(v)
	if local == nil || v.Kind() == types.ResultVar || isLoopVariable(local.Def) && !vs.pkg.AtLeast(v.Pos(), "go1.22") {
		return never
	}
	last := token.NoPos
	for _, use := range local.Accesses {
		switch AccessOf(vs.pkg.Info, use.Ident) {
		case Addressed:
			return never
		case Written:
			last = max(last, endOfRepeats(use.Ident, v))
		}
	}
	if last.IsValid() && vs.pkg.Jumps(local.Func) {
		return never
	}
	return last
}

func isLoopVariable(def inspector.Cursor) bool {
	_, ranges := def.Parent().Node().(*ast.RangeStmt)
	return ranges || def.Parent().ParentEdgeKind() == edge.ForStmt_Init
}

// endOfRepeats returns the end of the statement that writes v, or of the
// outermost loop that can run that statement again on the same variable.
func endOfRepeats(write inspector.Cursor, v *types.Var) token.Pos {
	end := token.NoPos
	for at := range write.Enclosing() {
		if end.IsValid() && at.Node().Pos() <= v.Pos() {
			break
		}
		switch n := at.Node().(type) {
		case *ast.FuncLit:
			return never
		case *ast.ForStmt, *ast.RangeStmt:
			end = n.End()
		case *ast.AssignStmt, *ast.IncDecStmt:
			end = max(end, n.End())
		}
	}
	return end
}

// An Access is what an expression does to the variable that it denotes.
type Access int

// The kinds of [Access].
const (
	Read      Access = iota
	Written          // the variable, or a field or array element of it, is assigned
	Addressed        // a pointer to it or into it is made, perhaps implicitly
)

// AccessOf returns what the code around the expression at does to its variable.
func AccessOf(info *types.Info, at inspector.Cursor) Access {
	switch own := place.OwnPart(info, at); {
	case place.IsTarget(own):
		return Written
	case place.IsAddressed(info, own):
		return Addressed
	}
	return Read
}

// FollowsPointer reports whether selecting the member with the given index path
// from a value of type t goes through a pointer.
func FollowsPointer(t types.Type, path []int) bool {
	for _, i := range path[:len(path)-1] {
		fields, ok := t.Underlying().(*types.Struct)
		if !ok {
			return true
		}
		t = fields.Field(i).Type()
	}
	_, isPointer := t.Underlying().(*types.Pointer)
	return isPointer
}

// HasPointerReceiver reports whether method is declared on a pointer.
func HasPointerReceiver(method *types.Func) bool {
	_, ok := types.Unalias(method.Signature().Recv().Type()).(*types.Pointer)
	return ok
}

// NotNil reports whether the pointer, function or interface value of e is
// plainly never nil: it is a literal, an address, a declared function, a
// concrete value in an interface, or a variable that is only ever given one.
func (vs *Variables) NotNil(e ast.Expr) bool {
	info := vs.pkg.Info
	switch e := ast.Unparen(e).(type) {
	case *ast.FuncLit:
		return true
	case *ast.UnaryExpr:
		return e.Op == token.AND
	case *ast.CallExpr:
		name, ok := ast.Unparen(e.Fun).(*ast.Ident)
		return ok && info.Uses[name] == types.Universe.Lookup("new")
	case *ast.SelectorExpr:
		_, ok := info.Uses[e.Sel].(*types.Func)
		return ok
	case *ast.Ident:
		switch obj := info.Uses[e].(type) {
		case *types.Func:
			return true
		case *types.Var:
			return vs.neverNil(obj)
		}
	}
	return false
}

func (vs *Variables) neverNil(v *types.Var) bool {
	known, ok := vs.notNil[v]
	if !ok {
		vs.notNil[v] = false // ends a recursion
		values := vs.valuesOf(v)
		known = len(values) > 0 && !slices.ContainsFunc(values, func(value ast.Expr) bool {
			tv := vs.pkg.Info.Types[value]
			boxed := types.IsInterface(v.Type()) && !types.IsInterface(tv.Type) && !tv.IsNil()
			return !boxed && !vs.NotNil(value)
		})
		vs.notNil[v] = known
	}
	return known
}

// valuesOf returns every value that v can have, or nil if they are not all known.
func (vs *Variables) valuesOf(v *types.Var) []ast.Expr {
	if value := vs.Initialiser(v); value != nil {
		return []ast.Expr{value}
	}
	def, ok := vs.pkg.Def(v)
	if !ok || v.Kind() != types.ParamVar || !vs.Settled(v, v.Pos()) {
		return nil
	}
	decl, ok := syntax.EnclosingFunc(def).Node().(*ast.FuncDecl)
	if !ok || decl.Recv != nil || vs.pkg.Importable(vs.pkg.Info.Defs[decl.Name]) || vs.pkg.UnseenMentions(decl.Name.Name) {
		return nil
	}
	fn := vs.pkg.Info.Defs[decl.Name].(*types.Func)
	params := slices.Collect(fn.Signature().Params().Variables())
	var values []ast.Expr
	for _, use := range vs.pkg.Uses(fn) {
		at, ok := CallOf(Reference(vs.pkg.Info, use))
		if !ok || fn.Signature().Variadic() || len(at.Node().(*ast.CallExpr).Args) != len(params) {
			return nil
		}
		values = append(values, at.Node().(*ast.CallExpr).Args[slices.Index(params, v)])
	}
	return values
}
