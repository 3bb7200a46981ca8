package source

import (
	"go/ast"
	"go/token"
	"go/types"
)

// FuncName returns the name of the function or method declaration that holds pos, or "".
func (f *File) FuncName(pos token.Pos) string {
	decl, ok := f.Decl(pos)
	if !ok {
		return ""
	}
	fn, ok := decl.Node().(*ast.FuncDecl)
	switch {
	case !ok:
		return ""
	case fn.Recv.NumFields() == 0:
		return fn.Name.Name
	}
	return types.ExprString(fn.Recv.List[0].Type) + "." + fn.Name.Name
}
