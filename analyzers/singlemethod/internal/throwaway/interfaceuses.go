package throwaway

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

// onlyNamesVariables checks that a func type may stand wherever the interface is named.
func (s *Survey) onlyNamesVariables(f *Interface) error {
	for _, name := range s.Uses(f.Named.Obj()) {
		if how := needsInterface(syntax.Outer(flow.Reference(s.Info, name))); how != "" {
			return rule.NotTheSmell(fmt.Errorf("it has to stay an interface, since it is %s at %s", how, s.Where(name.Node())))
		}
	}
	return nil
}

// isNotInComparableAPI rules out a public struct that other modules may compare, such as
//
//	type Entry struct{ check checker }
func (s *Survey) isNotInComparableAPI(f *Interface) error {
	if s.comparableAPI == nil {
		s.comparableAPI = map[*types.TypeName]string{}
		for _, pkg := range s.Packages {
			for _, name := range pkg.Types.Scope().Names() {
				if obj := pkg.Types.Scope().Lookup(name); s.Context.Public(obj) && types.Comparable(obj.Type()) {
					inlineInterfaces(obj.Type(), func(iface *types.TypeName) { s.comparableAPI[iface] = name })
				}
			}
		}
	}
	if name, ok := s.comparableAPI[f.Named.Obj()]; ok && !f.Public {
		return fmt.Errorf("a func cannot be compared, and other modules may compare values of %s; if none imports this one, set application = true", name)
	}
	return nil
}

// needsInterface says how the type expression at is used if only an interface will do there.
func needsInterface(at inspector.Cursor) string {
	switch at.ParentEdgeKind() {
	case edge.TypeAssertExpr_Type, edge.CaseClause_List:
		return "asserted"
	case edge.TypeSpec_Type:
		return "the basis of another type"
	case edge.SelectorExpr_X:
		return "part of a method expression"
	case edge.BinaryExpr_X, edge.BinaryExpr_Y:
		return "a constraint"
	case edge.Field_Type:
		switch at.Parent().Parent().ParentEdgeKind() {
		case edge.FuncType_TypeParams, edge.TypeSpec_TypeParams:
			return "a constraint"
		case edge.StructType_Fields, edge.InterfaceType_Methods:
			if len(at.Parent().Node().(*ast.Field).Names) == 0 {
				return "embedded"
			}
		}
	}
	return ""
}

// declaredNames returns the names outside functions in whose type or value the identifier at stands.
func declaredNames(at inspector.Cursor) []*ast.Ident {
	var names []*ast.Ident
	for outer := range at.Enclosing() {
		switch n := outer.Node().(type) {
		case *ast.BlockStmt:
			names = nil
			if outer.ParentEdgeKind() == edge.FuncDecl_Body {
				return nil
			}
		case *ast.Field:
			if kind := outer.Parent().ParentEdgeKind(); kind == edge.StructType_Fields || kind == edge.InterfaceType_Methods {
				names = append(names, n.Names...)
			}
		case *ast.FuncDecl:
			names = append(names, n.Name)
		case *ast.TypeSpec:
			names = append(names, n.Name)
		case *ast.ValueSpec:
			names = append(names, n.Names...)
		}
	}
	return slices.DeleteFunc(names, func(name *ast.Ident) bool { return name.Name == "_" })
}

// inlineInterfaces reports t if it is a declared interface, and those in its own memory if it is a struct or array.
func inlineInterfaces(t types.Type, found func(*types.TypeName)) {
	switch under := t.Underlying().(type) {
	case *types.Array:
		inlineInterfaces(under.Elem(), found)
	case *types.Struct:
		for field := range under.Fields() {
			inlineInterfaces(field.Type(), found)
		}
	case *types.Interface:
		if named, ok := types.Unalias(t).(*types.Named); ok {
			found(named.Obj())
		}
	}
}

// findSelections finds each x.m, and checks that a func may stand wherever a value of the interface goes.
func (s *Survey) findSelections(f *Interface) error {
	var late ast.Node // a selection that fails at once on a nil interface, but not on a nil func
	for _, name := range s.Uses(f.Method()) {
		at := name.Parent()
		x := at.Node().(*ast.SelectorExpr).X
		if !flow.Same(s.Info.TypeOf(x), f.Named) {
			return fmt.Errorf("it has to stay an interface, since %s has its method at %s", s.TypeString(s.Info.TypeOf(x)), s.Where(x))
		}
		f.Selections = append(f.Selections, at)
		if call, called := flow.CallOf(at); !called || call.ParentEdgeKind() == edge.DeferStmt_Call || call.ParentEdgeKind() == edge.GoStmt_Call {
			if f.OnlyCalled = false; late == nil && !flow.NotNil(s.At(x.Pos()), x) {
				late = at.Node()
			}
		}
	}
	if len(f.Selections) == 0 {
		return rule.NotTheSmell(errors.New("nothing calls its method"))
	}
	if late != nil && s.nilInterfaces()[f.Named.Obj()] {
		f.addRisk(fmt.Sprintf("a nil %s would no longer panic at %s, but when it is called", f.Spec.Name.Name, s.Where(late)))
	}
	for _, pkg := range s.Packages {
		f.OnlyCalled = f.OnlyCalled && !typeuse.Of(pkg).TestsForNil(f.Named)
		if at, ok := typeuse.Of(pkg).NeedsMethodOf(f.Named); ok {
			return fmt.Errorf("it has to stay an interface, since %s passes it as another interface or for a constraint", s.Where(at))
		}
	}
	return nil
}
