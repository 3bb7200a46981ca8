package throwaway

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

// A Site is an expression that makes a value of a throwaway type.
type Site struct {
	Origin
	At       inspector.Cursor // T{...}, &T{...}, new(T), T(x), the declaration var v T, or a call of a constructor that goes
	TypeExpr ast.Expr         // T, with any type arguments; nil for a receiver or a constructor's call
	Values   []ast.Expr       // by field; nil where the literal leaves one out
	Keyed    bool
	Declares *ast.Ident // the v of var v T
	Wrapped  ast.Expr   // the func that the value wraps, if that is all it does

	Returned  bool    // by a constructor
	Converted bool    // to an interface, on the spot
	Holder    *Holder // the local variable that it initialises
}

// A Holder is a local variable that takes its type from a value of a throwaway type.
type Holder struct {
	*types.Var
	Origin *Origin
	Value  inspector.Cursor
	Uses   []*Use
}

// A Constructor is a function whose result is a throwaway type, and is always a site.
type Constructor struct {
	Origin
	decl   inspector.Cursor
	Result ast.Expr
}

// An Origin is where a value comes from: a site or a constructor.
type Origin struct {
	Site  *Site      // nil for a constructor
	Iface types.Type // an interface that the value ends up in, or nil
}

// A Use is what finally becomes of a value: it is converted to an interface, or
// its method is selected.
type Use struct {
	At     inspector.Cursor
	Origin *Origin
	Iface  types.Type // nil for a selection
}

// OwnSite returns the site that is the very expression of u, or nil.
func (u *Use) OwnSite() *Site {
	if made := u.Origin.Site; made != nil && made.At == u.At {
		return made
	}
	return nil
}

// Variable returns the expression of u, less any & that only takes a variable's address.
func (u *Use) Variable() ast.Node {
	if address, ok := u.At.Node().(*ast.UnaryExpr); ok && u.OwnSite() == nil {
		return address.X
	}
	return u.At.Node()
}

// Selector returns the x.m of a use that is a selection.
func (u *Use) Selector() inspector.Cursor { return syntax.Outer(u.At).Parent() }

// Call returns the call of a use that calls the method.
func (u *Use) Call() (inspector.Cursor, bool) {
	if u.Iface != nil {
		return inspector.Cursor{}, false
	}
	return flow.CallOf(u.Selector())
}

// findSites accounts for every mention of the type's name.
func (s *Survey) findSites(t *Type) error {
	for _, name := range s.Uses(t.Named.Obj()) {
		typeExpr := flow.Reference(s.Info, name)
		if Within(name.Node(), t.Decl.Recv) {
			continue
		}
		made := s.siteAt(t, typeExpr)
		if guard, ok := s.guardAround(typeExpr, made); ok {
			t.Guards = append(t.Guards, guard)
		} else if made != nil {
			t.Sites = append(t.Sites, made)
		} else if ctor := s.constructorAt(typeExpr); ctor != nil && !t.Generic() {
			t.Constructors = append(t.Constructors, ctor)
		} else {
			return s.neededAt(name.Node(), "names it as a type")
		}
	}
	return nil
}

// neededAt is the reason for a use that a func cannot serve.
func (s *Survey) neededAt(n ast.Node, does string) error {
	return rule.NotTheSmell(fmt.Errorf("%s %s, so it stays unless that line changes", s.Where(n), does))
}

// siteAt returns the site whose type is typeExpr, or nil.
func (s *Survey) siteAt(t *Type, typeExpr inspector.Cursor) *Site {
	made := &Site{At: typeExpr.Parent(), TypeExpr: typeExpr.Node().(ast.Expr), Values: make([]ast.Expr, len(t.Fields))}
	switch parent := made.At.Node().(type) {
	case *ast.CompositeLit:
		if t.IsStruct() && made.readLiteral(t, parent) {
			return made
		}
	case *ast.ValueSpec:
		made.At, made.Declares = made.At.Parent(), parent.Names[0]
		alone := len(parent.Names) == 1 && len(parent.Values) == 0 && !made.At.Node().(*ast.GenDecl).Lparen.IsValid()
		if t.IsStruct() && alone && made.At.ParentEdgeKind() == edge.DeclStmt_Decl {
			return made
		}
	case *ast.CallExpr:
		fun, _ := parent.Fun.(*ast.Ident)
		switch converts := typeExpr.ParentEdgeKind() == edge.CallExpr_Fun; {
		case t.IsStruct() && s.Info.Uses[fun] == types.Universe.Lookup("new"):
			return made
		case converts && IsFunc(t.Named):
			made.Wrapped = parent.Args[0]
			return made
		case converts && !t.IsStruct() && types.AssignableTo(s.typeAlone(parent.Args[0]), t.Fields[0].Type()):
			made.Values[0] = parent.Args[0]
			return made
		}
	}
	return nil
}

// readLiteral fills in the site from lit. It fails on a key that names a promoted field.
func (made *Site) readLiteral(t *Type, lit *ast.CompositeLit) bool {
	for i, elt := range lit.Elts {
		if pair, ok := elt.(*ast.KeyValueExpr); ok {
			made.Keyed, elt = true, pair.Value
			i = slices.IndexFunc(t.Fields, func(f *Field) bool { return f.Name() == types.ExprString(pair.Key) })
		}
		if i < 0 {
			return false
		}
		made.Values[i] = elt
	}
	if address, ok := addressOf(made.At); ok {
		made.At = address
	}
	return true
}

func addressOf(at inspector.Cursor) (inspector.Cursor, bool) {
	parent := syntax.Outer(at).Parent()
	unary, ok := parent.Node().(*ast.UnaryExpr)
	return parent, ok && unary.Op == token.AND
}

// guardAround returns the declaration "var _ I = T{}" or "var _ I = (*T)(nil)" that mentions the type.
func (s *Survey) guardAround(typeExpr inspector.Cursor, made *Site) (inspector.Cursor, bool) {
	var value inspector.Cursor
	switch {
	case made != nil && made.Wrapped == nil && !slices.ContainsFunc(made.Values, func(e ast.Expr) bool { return e != nil }),
		made != nil && made.Wrapped != nil && s.Info.Types[made.Wrapped].IsNil():
		value = made.At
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

// constructorAt returns the function whose only result has the type typeExpr, or nil.
func (s *Survey) constructorAt(typeExpr inspector.Cursor) *Constructor {
	if typeExpr.ParentEdgeKind() == edge.StarExpr_X {
		typeExpr = typeExpr.Parent()
	}
	result, ok := typeExpr.Parent().Node().(*ast.Field)
	if !ok || len(result.Names) > 0 || typeExpr.Parent().Parent().ParentEdgeKind() != edge.FuncType_Results {
		return nil
	}
	at := typeExpr.Parent().Parent().Parent().Parent()
	decl, ok := at.Node().(*ast.FuncDecl)
	if !ok || decl.Recv != nil || decl.Body == nil || decl.Type.Results.NumFields() != 1 {
		return nil
	}
	return &Constructor{decl: at, Result: result.Type}
}
