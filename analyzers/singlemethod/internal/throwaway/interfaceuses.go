package throwaway

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// onlyNamesVariables checks that a func type may stand wherever the interface is named.
func (s *Survey) onlyNamesVariables(f *Interface) error {
	for _, name := range s.Uses(f.Named.Obj()) {
		if how := needsInterface(syntax.Outer(flow.Reference(s.Info, name))); how != "" {
			return fmt.Errorf("it must be an interface: it is %s at %s", how, s.Where(name.Node()))
		}
	}
	return nil
}

// isNotPinned checks the types that are built from the interface.
func (s *Survey) isNotPinned(f *Interface) error {
	if why := s.pinnedInterfaces()[f.Named.Obj()]; why != nil {
		return why
	}
	for _, group := range s.Flows.Mentioning(f.Named) {
		for _, arg := range group.Arguments {
			constraint := flow.TypeParameters(s.Info.Uses[arg.Name]).At(arg.Nth).Underlying().(*types.Interface)
			if flow.Same(group.Type, f.Named) && !constraint.Empty() {
				return fmt.Errorf("it must be an interface: it satisfies a constraint at %s", s.Where(arg.Name))
			}
			if s.Flows.ShowsKind(s.Info.Uses[arg.Name], arg.Nth) {
				return fmt.Errorf("it must be an interface: generic code may depend on that at %s", s.Where(arg.Name))
			}
		}
	}
	return nil
}

// pinnedInterfaces returns the interfaces that must stay whatever becomes of their
// values, and why: those in map keys, in exported comparable types, and in what is measured.
func (s *Survey) pinnedInterfaces() map[*types.TypeName]error {
	if s.pinned != nil {
		return s.pinned
	}
	s.pinned = map[*types.TypeName]error{}
	for at := range s.Inspector.Root().Preorder((*ast.MapType)(nil)) {
		inlineInterfaces(s.Info.TypeOf(at.Node().(*ast.MapType).Key), func(iface *types.TypeName) {
			s.pinned[iface] = fmt.Errorf("a func is not comparable: the value is used as a map key at %s", s.Where(at.Node()))
		})
	}
	for _, name := range s.Types.Scope().Names() {
		if obj := s.Types.Scope().Lookup(name); s.Flows.Public(obj) && types.Comparable(obj.Type()) {
			inlineInterfaces(obj.Type(), func(iface *types.TypeName) {
				s.pinned[iface] = fmt.Errorf("a func is not comparable: importers may compare values of %s", name)
			})
		}
	}
	if slices.Contains(s.Types.Imports(), types.Unsafe) {
		s.pinMeasured("Sizeof")
		s.pinMeasured("Offsetof")
	}
	return s.pinned
}

// pinMeasured pins the interfaces in the operands of a function of package unsafe: a func is smaller.
func (s *Survey) pinMeasured(function string) {
	for _, use := range s.Uses(types.Unsafe.Scope().Lookup(function)) {
		call, _ := flow.CallOf(flow.Reference(s.Info, use))
		measured := s.Info.TypeOf(call.Node().(*ast.CallExpr).Args[0])
		if field, ok := ast.Unparen(call.Node().(*ast.CallExpr).Args[0]).(*ast.SelectorExpr); ok && function == "Offsetof" {
			measured = s.Info.TypeOf(field.X)
			if pointer, ok := measured.Underlying().(*types.Pointer); ok {
				measured = pointer.Elem()
			}
		}
		inlineInterfaces(measured, func(iface *types.TypeName) {
			s.pinned[iface] = fmt.Errorf("it must be an interface: its size counts at %s", s.Where(use.Node()))
		})
	}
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

// findSelections checks that a func may stand wherever a value of the interface is used.
func (s *Survey) findSelections(f *Interface) error {
	for _, group := range s.Flows.Mentioning(f.Named) {
		if !flow.Same(group.Type, f.Named) {
			continue
		}
		for _, value := range group.Values {
			if how := s.useOfValue(f, value); how != "" {
				return fmt.Errorf("it must be an interface: a value is %s at %s", how, s.Where(value.At.Node()))
			}
		}
	}
	var late ast.Node // a selection that fails at once on a nil interface, but not on a nil func
	for _, at := range f.Selections {
		call, called := flow.CallOf(at)
		if !called || call.ParentEdgeKind() == edge.DeferStmt_Call || call.ParentEdgeKind() == edge.GoStmt_Call {
			f.OnlyCalled = false
			if late == nil && !s.Vars.NotNil(at.Node().(*ast.SelectorExpr).X) {
				late = at.Node()
			}
		}
	}
	if late != nil && s.nilInterfaces()[f.Named.Obj()] {
		f.addRisk(fmt.Sprintf("a nil %s would no longer panic at %s, but when it is called", f.Spec.Name.Name, s.Where(late)))
	}
	return nil
}

// useOfValue notes what is done with a value of the interface, and says what that is if a func cannot do it.
func (s *Survey) useOfValue(f *Interface, value flow.Value) string {
	at := syntax.Outer(value.At)
	switch parent := at.Parent().Node().(type) {
	case *ast.SelectorExpr:
		f.Selections = append(f.Selections, at.Parent())
	case *ast.TypeAssertExpr:
		return "asserted to have another type"
	case *ast.SwitchStmt, *ast.CaseClause:
		return "compared"
	case *ast.RangeStmt:
		return "assigned by a range loop"
	case *ast.BinaryExpr:
		if !s.Info.Types[parent.X].IsNil() && !s.Info.Types[parent.Y].IsNil() {
			return "compared"
		}
		f.OnlyCalled = false
	}
	to := flow.SlotOf(s.Info, at, value.Nth).Type
	if to == nil || flow.Same(to, f.Named) {
		return ""
	}
	if iface, ok := to.Underlying().(*types.Interface); !ok || !iface.Empty() {
		return "converted to " + s.TypeString(to)
	}
	f.OnlyCalled = false
	f.addRisk(fmt.Sprintf("a func cannot be compared, printed or marshalled as the struct was, and the value becomes an any at %s", s.Where(at.Node())))
	return ""
}
