package rule

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

// mayBeTooLarge reports whether file could hold a function past the limits.
func (u *Unit) mayBeTooLarge(file *source.File) bool {
	limits := u.Settings.Limits
	return file.Token.LineCount() > limits.FunctionLines || deeperThan(u.Info.Scopes[file.Syntax], limits.FunctionDepth)
}

// tooLarge reports whether a top-level declaration is, or holds, a function past the limits.
func (u *Unit) tooLarge(decl inspector.Cursor) (note Note, skip bool) {
	if fn, ok := decl.Node().(*ast.FuncDecl); ok {
		return u.pastLimits(fn, fn.Type, fn.Name.Name)
	}
	decl.Inspect([]ast.Node{(*ast.FuncLit)(nil)}, func(at inspector.Cursor) bool {
		if lit := at.Node().(*ast.FuncLit); !skip {
			note, skip = u.pastLimits(lit, lit.Type, "the declaration around this func literal")
		}
		return false
	})
	return note, skip
}

func (u *Unit) pastLimits(fn ast.Node, typ *ast.FuncType, name string) (Note, bool) {
	limits := u.Settings.Limits
	switch {
	case u.Lines(fn) > limits.FunctionLines:
		return Note{fn.Pos(), fmt.Sprintf("%s is not analysed: it has more than %d lines (limits.function-lines)", name, limits.FunctionLines)}, true
	case deeperThan(u.Info.Scopes[typ], limits.FunctionDepth):
		return Note{fn.Pos(), fmt.Sprintf("%s is not analysed: it nests more than %d scopes (limits.function-depth)", name, limits.FunctionDepth)}, true
	}
	return Note{}, false
}

func deeperThan(scope *types.Scope, depth int) bool {
	if scope == nil || depth == 0 {
		return scope != nil
	}
	for child := range scope.Children() {
		const bytesPerScope = 2 // at least
		if int(child.End()-child.Pos()) >= bytesPerScope*(depth-1) && deeperThan(child, depth-1) {
			return true
		}
	}
	return false
}
