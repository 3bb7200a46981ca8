package throwaway

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/initorder"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/proof/typeuse"
)

// canBind checks that the method value x.m calls the method on the same receiver
// as x did in the interface. It does not if x is a pointer and m takes a copy:
//
//	var s Sized = &list // s.Len() copies list as it is at the call
//	f := list.Len       // f() has the copy that was made here
func (s *Survey) canBind(f *Interface, c typeuse.Conversion) error {
	x := c.At.Node().(ast.Expr)
	fail := func(why string) error {
		return fmt.Errorf("the %s at %s cannot be passed as a method value, since %s", s.TypeString(c.From), s.Where(x), why)
	}
	obj, path, _ := types.LookupFieldOrMethod(c.From, false, f.Method().Pkg(), f.Method().Name())
	method, _ := obj.(*types.Func)
	_, several := s.Info.TypeOf(x).(*types.Tuple)
	switch {
	case several:
		return fail("it is one of several results")
	case method == nil || len(path) > 1 || typekind.IsTypeParam(c.From):
		return fail("the method is promoted")
	case !method.Exported() && method.Pkg() != s.At(x.Pos()).Types:
		return fail("the method is not exported")
	case types.IsInterface(c.From) && !flow.NotNil(s.At(x.Pos()), x):
		return fail("it may be nil")
	case typekind.IsPointer(c.From) && !typekind.IsPointerMethod(method):
		return fail("that would copy what the pointer points to")
	case !s.Editable(x.Pos()) || s.At(method.Pos()) != nil && s.File(method.Pos()).Generated:
		return fail("generated code depends on it")
	}
	if def, ok := s.Def(method); ok && !types.IsInterface(c.From) && s.Together(method.Pos(), x.Pos()) {
		return initorder.CanMove(s.At(x.Pos()), def.Parent(), []inspector.Cursor{c.At})
	}
	return nil
}

func isLiteral(at inspector.Cursor) bool {
	x := syntax.Inner(at).Node()
	if address, ok := x.(*ast.UnaryExpr); ok {
		x = ast.Unparen(address.X)
	}
	_, ok := x.(*ast.CompositeLit)
	return ok
}

// isGuard reports whether at is the value in "var _ I = (*T)(nil)" or "var _ I = T{}".
func (s *Survey) isGuard(at inspector.Cursor) bool {
	spec, ok := at.Parent().Node().(*ast.ValueSpec)
	return ok && len(spec.Names) == 1 && spec.Names[0].Name == "_" && !slices.ContainsFunc(slices.Collect(ast.Preorder(at.Node())), s.isCall)
}
