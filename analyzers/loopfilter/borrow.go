package loopfilter

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// borrows reports whether the code around the slice at only takes its length or
// reads and writes its elements. Such code cannot tell nil from empty, and
// keeps no alias. parameterBorrows answers for this package's functions.
func (p *pass) borrows(at inspector.Cursor, parameterBorrows func(*types.Var) bool) bool {
	switch at.ParentEdgeKind() {
	case edge.RangeStmt_X:
		return true
	case edge.IndexExpr_X:
		return flow.AccessOf(p.Info, at.Parent()) != flow.Addressed
	case edge.CallExpr_Args:
		kind := at.Parent().ParentEdgeKind()
		return kind != edge.DeferStmt_Call && kind != edge.GoStmt_Call && p.callBorrows(at, parameterBorrows)
	case edge.AssignStmt_Rhs:
		assign := at.Parent().Node().(*ast.AssignStmt)
		id, ok := assign.Lhs[0].(*ast.Ident)
		return ok && id.Name == "_" && len(assign.Lhs) == 1
	}
	return false
}

func (p *pass) callBorrows(arg inspector.Cursor, parameterBorrows func(*types.Var) bool) bool {
	call := arg.Parent().Node().(*ast.CallExpr)
	_, i := arg.ParentEdge()
	spread := call.Ellipsis.IsValid() && i == len(call.Args)-1
	if tv := p.Info.Types[call.Fun]; tv.IsType() {
		return typekind.IsBasic(tv.Type, types.IsString)
	} else if id, ok := as[*ast.Ident](call.Fun); ok && tv.IsBuiltin() {
		return id.Name == "len" || id.Name == "copy" || id.Name == "clear" || id.Name == "append" && spread
	}
	_, fn := p.callee(call)
	switch {
	case fn == nil:
		return false
	case stdlib.BorrowsSlices(fn):
		return i == 0 || isSlice(fn.Origin().Signature().Params().At(i).Type())
	case stdlib.PurityOf(fn)&stdlib.Formats != 0:
		return p.printsElements(call, fn, p.Info.TypeOf(call.Args[i]))
	}
	sig := fn.Origin().Signature()
	if !p.declaration(fn, call.Pos()).Valid() || len(call.Args) != sig.Params().Len() || sig.Variadic() && i == len(call.Args)-1 && !spread {
		return false
	}
	param := sig.Params().At(i)
	return isSlice(param.Type()) && parameterBorrows(param)
}

// printsElements reports whether a call of package fmt shows only the elements of a slice of type t.
func (p *pass) printsElements(call *ast.CallExpr, fn *types.Func, t types.Type) bool {
	if _, unnamed := types.Unalias(t).(*types.Slice); !unnamed && types.NewMethodSet(t).Len() > 0 {
		return false
	}
	if _, generic := types.Unalias(t).(*types.TypeParam); generic {
		return false
	}
	if !strings.HasSuffix(fn.Name(), "f") {
		return true
	}
	format := p.constant(call.Args[0])
	return format.Kind() == constant.String && !showsIdentity(constant.StringVal(format))
}

// showsIdentity reports whether a format has a verb such as %#v or %p.
func showsIdentity(format string) bool {
	return slices.ContainsFunc(strings.Split(format, "%")[1:], func(verb string) bool {
		rest := strings.TrimLeft(verb, "+- 0123456789.*[]")
		return strings.HasPrefix(rest, "#") || strings.HasPrefix(rest, "p")
	})
}

// outermostView climbs from the slice at through parentheses, slicing and calls
// such as append, to the last expression that may share its array.
func (p *pass) outermostView(at inspector.Cursor) inspector.Cursor {
	for {
		e, ok := at.Parent().Node().(ast.Expr)
		if !ok || p.viewed(e) != at.Node() {
			return at
		}
		at = at.Parent()
	}
}

// viewed returns the operand whose array the slice e may share, where e has no
// other way to an existing array, or else nil.
func (p *pass) viewed(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.SliceExpr:
		if isSlice(p.Info.TypeOf(e.X)) {
			return e.X
		}
	case *ast.CallExpr:
		_, isAppend := p.builtin(e, "append")
		_, fn := p.callee(e)
		converts := p.Info.Types[e.Fun].IsType() && isSlice(p.Info.TypeOf(e)) && !typekind.IsBasic(p.Info.TypeOf(e.Args[0]), types.IsString)
		if isAppend || converts || fn != nil && stdlib.Reslices(fn) {
			return e.Args[0]
		}
	}
	return nil
}

// assignedTo returns what the expression at is assigned to, or declared as, or nil.
func assignedTo(at inspector.Cursor) ast.Expr {
	_, i := at.ParentEdge()
	switch parent := at.Parent().Node().(type) {
	case *ast.AssignStmt:
		if at.ParentEdgeKind() == edge.AssignStmt_Rhs && len(parent.Lhs) == len(parent.Rhs) {
			return parent.Lhs[i]
		}
	case *ast.ValueSpec:
		if at.ParentEdgeKind() == edge.ValueSpec_Values && len(parent.Names) == len(parent.Values) {
			return parent.Names[i]
		}
	}
	return nil
}

func isSlice(t types.Type) bool {
	_, ok := core(t).(*types.Slice)
	return ok
}
