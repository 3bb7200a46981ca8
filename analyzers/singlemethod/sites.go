package singlemethod

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A site is an expression that makes a value of a carrier.
type site struct {
	origin
	at       inspector.Cursor // T{...}, &T{...}, new(T), T(x), or the declaration var v T
	typeExpr ast.Expr         // T, with any type arguments
	values   []ast.Expr       // by field; nil where the literal leaves one out
	keyed    bool
	declares *ast.Ident // the v of var v T
	wrapped  ast.Expr   // the func that the value wraps, if that is all it does

	returned  bool    // by a constructor
	converted bool    // to an interface, on the spot
	holder    *holder // the local variable that it initialises
}

// A holder is a local variable that takes its type from a value of a carrier.
type holder struct {
	*types.Var
	origin *origin
	value  inspector.Cursor
	uses   []*use
}

// A constructor is a function whose result is a carrier, and is always a site.
type constructor struct {
	origin
	decl   inspector.Cursor
	result ast.Expr
}

// An origin is where a value comes from: a site or a constructor.
type origin struct {
	site  *site      // nil for a constructor
	iface types.Type // an interface that the value ends up in, or nil
}

// A use is what finally becomes of a value: it is converted to an interface, or
// its method is selected.
type use struct {
	at     inspector.Cursor
	origin *origin
	iface  types.Type // nil for a selection
}

// site returns the site that is the very expression of u, or nil.
func (u *use) site() *site {
	if made := u.origin.site; made != nil && made.at == u.at {
		return made
	}
	return nil
}

// variable returns the expression of u, less any & that only takes a variable's address.
func (u *use) variable() ast.Node {
	if address, ok := u.at.Node().(*ast.UnaryExpr); ok && u.site() == nil {
		return address.X
	}
	return u.at.Node()
}

// selector returns the x.m of a use that is a selection.
func (u *use) selector() inspector.Cursor { return syntax.Outer(u.at).Parent() }

// call returns the call of a use that calls the method.
func (u *use) call() (inspector.Cursor, bool) {
	if u.iface != nil {
		return inspector.Cursor{}, false
	}
	return flow.CallOf(u.selector())
}

// findSites accounts for every mention of the type's name.
func (s *survey) findSites(t *carrier) error {
	for _, name := range s.Uses(t.named.Obj()) {
		typeExpr := flow.Reference(s.Info, name)
		if within(name.Node(), t.decl.Recv) {
			continue
		}
		made := s.siteAt(t, typeExpr)
		if guard, ok := s.guardAround(typeExpr, made); ok {
			t.guards = append(t.guards, guard)
		} else if made != nil {
			t.sites = append(t.sites, made)
		} else if ctor := s.constructorAt(typeExpr); ctor != nil && !t.generic() {
			t.constructors = append(t.constructors, ctor)
		} else {
			return fmt.Errorf("it is used outside literals: %s", s.where(name.Node()))
		}
	}
	if len(t.sites) == 0 {
		return errors.New("it is used outside literals: no literal makes one")
	}
	return nil
}

func within(inner, outer ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}

// siteAt returns the site whose type is typeExpr, or nil.
func (s *survey) siteAt(t *carrier, typeExpr inspector.Cursor) *site {
	made := &site{at: typeExpr.Parent(), typeExpr: typeExpr.Node().(ast.Expr), values: make([]ast.Expr, len(t.fields))}
	switch parent := made.at.Node().(type) {
	case *ast.CompositeLit:
		if t.isStruct() && made.readLiteral(t, parent) {
			return made
		}
	case *ast.ValueSpec:
		made.at, made.declares = made.at.Parent(), parent.Names[0]
		alone := len(parent.Names) == 1 && len(parent.Values) == 0 && !made.at.Node().(*ast.GenDecl).Lparen.IsValid()
		if t.isStruct() && alone && made.at.ParentEdgeKind() == edge.DeclStmt_Decl {
			return made
		}
	case *ast.CallExpr:
		fun, _ := parent.Fun.(*ast.Ident)
		switch converts := typeExpr.ParentEdgeKind() == edge.CallExpr_Fun; {
		case t.isStruct() && s.Info.Uses[fun] == types.Universe.Lookup("new"):
			return made
		case converts && isFunc(t.named):
			made.wrapped = parent.Args[0]
			return made
		case converts && !t.isStruct() && types.AssignableTo(s.typeAlone(parent.Args[0]), t.fields[0].Type()):
			made.values[0] = parent.Args[0]
			return made
		}
	}
	return nil
}

// readLiteral fills in the site from lit. It fails on a key that names a promoted field.
func (made *site) readLiteral(t *carrier, lit *ast.CompositeLit) bool {
	for i, elt := range lit.Elts {
		if pair, ok := elt.(*ast.KeyValueExpr); ok {
			made.keyed, elt = true, pair.Value
			i = slices.IndexFunc(t.fields, func(f *field) bool { return f.Name() == types.ExprString(pair.Key) })
		}
		if i < 0 {
			return false
		}
		made.values[i] = elt
	}
	if address, ok := addressOf(made.at); ok {
		made.at = address
	}
	return true
}

func addressOf(at inspector.Cursor) (inspector.Cursor, bool) {
	parent := syntax.Outer(at).Parent()
	unary, ok := parent.Node().(*ast.UnaryExpr)
	return parent, ok && unary.Op == token.AND
}

// guardAround returns the declaration "var _ I = T{}" or "var _ I = (*T)(nil)" that mentions the type.
func (s *survey) guardAround(typeExpr inspector.Cursor, made *site) (inspector.Cursor, bool) {
	var value inspector.Cursor
	switch {
	case made != nil && made.wrapped == nil && !slices.ContainsFunc(made.values, func(e ast.Expr) bool { return e != nil }),
		made != nil && made.wrapped != nil && s.Info.Types[made.wrapped].IsNil():
		value = made.at
	case typeExpr.ParentEdgeKind() == edge.StarExpr_X:
		call, ok := flow.CallOf(typeExpr.Parent())
		if !ok || !s.Info.Types[call.Node().(*ast.CallExpr).Args[0]].IsNil() {
			return value, false
		}
		value = call
	default:
		return value, false
	}
	spec, ok := value.Parent().Node().(*ast.ValueSpec)
	return value.Parent(), ok && spec.Type != nil && len(spec.Names) == 1 && spec.Names[0].Name == "_"
}

// constructorAt returns the function whose only result has the type typeExpr,
// or nil if there is none or if other packages can call it.
func (s *survey) constructorAt(typeExpr inspector.Cursor) *constructor {
	if typeExpr.ParentEdgeKind() == edge.StarExpr_X {
		typeExpr = typeExpr.Parent()
	}
	result, ok := typeExpr.Parent().Node().(*ast.Field)
	if !ok || len(result.Names) > 0 || typeExpr.Parent().Parent().ParentEdgeKind() != edge.FuncType_Results {
		return nil
	}
	at := typeExpr.Parent().Parent().Parent().Parent()
	decl, ok := at.Node().(*ast.FuncDecl)
	if !ok || decl.Recv != nil || decl.Body == nil || s.Importable(s.Info.Defs[decl.Name]) || decl.Type.Results.NumFields() != 1 {
		return nil
	}
	return &constructor{decl: at, result: result.Type}
}
