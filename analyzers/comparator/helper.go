package comparator

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A helper is an unexported boolean function or method whose result only less
// functions return. It becomes a three-way function where it stands:
//
//	func nameLess(a, b T) bool { return a.name < b.name }
//	func compareName(a, b T) int { return strings.Compare(a.name, b.name) }
type helper struct {
	*less
	obj     *types.Func
	decl    *ast.FuncDecl
	newName string
}

// A helperCall is a call that less returns, as a test, or the reason why it is none.
type helperCall struct {
	*helper
	test test
	err  error
}

// noteHelpers looks into the package's own functions whose results l returns.
func (l *less) noteHelpers() {
	l.helpers = map[*ast.CallExpr]helperCall{}
	for at := range l.fn.Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		if at.ParentEdgeKind() != edge.ReturnStmt_Results || syntax.EnclosingFunc(at) != l.fn {
			continue
		}
		if fn := typeutil.StaticCallee(l.Info, call); fn != nil && fn.Pkg() == l.Types {
			l.helpers[call] = l.parseHelperCall(call, fn.Origin())
		}
	}
}

func (l *less) parseHelperCall(call *ast.CallExpr, fn *types.Func) helperCall {
	operands, params := l.operands(call), parameters(fn)
	if fn.Signature().Recv() != nil && !typekind.IsPointer(l.Info.TypeOf(operands[0])) && typekind.IsPointer(params[0].Type()) {
		operands = withoutAddresses(operands) // x.less(&y)
	}
	var compared []int
	for i, e := range operands {
		if !l.isSymmetric(e) {
			compared = append(compared, i)
		}
	}
	if len(compared) != 2 || len(operands) != len(params) || fn.Signature().Variadic() ||
		!l.mirrors(operands[compared[0]], operands[compared[1]]) {
		return helperCall{err: mustStay(fn, "is not given the same key of both elements")}
	}
	h, err := l.parseHelper(fn, params[compared[0]], params[compared[1]])
	t := test{x: operands[compared[0]], y: operands[compared[1]], op: token.LSS, threeWay: call}
	t.family, _ = l.familyOf(call, t)
	return helperCall{h, t, err}
}

func withoutAddresses(operands []ast.Expr) []ast.Expr {
	for i, e := range operands {
		if addr, ok := e.(*ast.UnaryExpr); ok && addr.Op == token.AND {
			operands[i] = addr.X
		}
	}
	return operands
}

// parameters returns the receiver of fn, if it has one, and its parameters.
func parameters(fn *types.Func) []*types.Var {
	params := slices.Collect(fn.Signature().Params().Variables())
	if recv := fn.Signature().Recv(); recv != nil {
		return slices.Insert(params, 0, recv)
	}
	return params
}

func mustStay(fn *types.Func, why string) error {
	return errors.New("less calls a function that must stay boolean: " + fn.Name() + " " + why)
}

// parseHelper takes the parameters x and y of fn to be the elements.
func (l *less) parseHelper(fn *types.Func, x, y *types.Var) (*helper, error) {
	name, ok := l.Def(fn)
	if !ok {
		return nil, mustStay(fn, "has no body")
	}
	decl := name.Parent().Node().(*ast.FuncDecl)
	switch {
	case decl.Body == nil || !l.Editable(decl.Pos()):
		return nil, mustStay(fn, "has no body to edit")
	case fn.Exported():
		return nil, mustStay(fn, "is exported")
	case len(decl.Type.Results.List[0].Names) > 0:
		return nil, mustStay(fn, "has a named result")
	case !l.AtLeast(decl.Pos(), "go1.21"):
		return nil, errors.New("the file's Go version is too old: " + l.GoVersion(decl.Pos()) + ", not go1.21")
	case l.UnseenMentions(fn.Name()):
		return nil, mustStay(fn, "is mentioned by a file outside this build")
	case slices.ContainsFunc(l.Uses(fn), func(use inspector.Cursor) bool { return !l.isReturnedByLess(use) }):
		return nil, mustStay(fn, "is used for more than sorting")
	}
	h := &helper{less: newLess(l.Context, name.Parent(), types.NewSlice(x.Type())), obj: fn, decl: decl}
	for s, param := range []*types.Var{x, y} {
		h.names[s] = param.Name()
		for _, use := range l.Uses(param) {
			h.elements[use.Node()] = side(s)
		}
	}
	h.noteVariables()
	return h, h.rename()
}

// isReturnedByLess reports whether name is the f of return f(…) in a method Less or a literal for sort.Slice.
func (l *less) isReturnedByLess(name inspector.Cursor) bool {
	call, ok := flow.CallOf(flow.Reference(l.Info, name))
	if !ok || call.ParentEdgeKind() != edge.ReturnStmt_Results {
		return false
	}
	fn := syntax.EnclosingFunc(call)
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		named, ok := receiverOfLess(l.Context, decl)
		return ok && hasSortMethods(named) && !isHeap(named)
	}
	sorting, ok := syntax.Outer(fn).Parent().Node().(*ast.CallExpr)
	return ok && sliceSortName(l.Context, sorting) != ""
}

// helperNames returns the new text of each name by which l calls a helper.
func (l *less) helperNames() map[ast.Node]string {
	names := map[ast.Node]string{}
	for _, h := range l.usedHelpers() {
		for _, use := range l.Uses(h.obj) {
			names[use.Node()] = h.newName
		}
	}
	return names
}

// usedHelpers returns each helper of l once, in the order of their declarations.
func (l *less) usedHelpers() []*helper {
	byObj := map[*types.Func]*helper{}
	for _, call := range l.helpers {
		if call.err == nil {
			byObj[call.obj] = call.helper
		}
	}
	return slices.SortedFunc(maps.Values(byObj), func(a, b *helper) int { return cmp.Compare(a.decl.Pos(), b.decl.Pos()) })
}

// convertHelpers makes the helpers of l three-way. The other less functions that call
// them test the sign of the result, until their own fixes are applied.
func (l *less) convertHelpers(fix *edit.Fix) (risk string) {
	for _, h := range l.usedHelpers() {
		risk = cmp.Or(risk, h.convert(fix))
		for _, use := range l.Uses(h.obj) {
			if !l.fn.Contains(use) {
				call, _ := flow.CallOf(flow.Reference(l.Info, use))
				fix.ReplaceNode(use.Node(), h.newName)
				fix.Replace(call.Node().End()-1, call.Node().End(), ") < 0")
			}
		}
	}
	return risk
}

func (h *helper) convert(fix *edit.Fix) (risk string) {
	w := &writer{less: h.less, fix: fix, dest: h.decl.Body.Lbrace + 1, params: h.names, inPlace: true, subst: map[ast.Node]string{}}
	f, err := w.body()
	if err != nil {
		fix.Fail(mustStay(h.obj, "has no plain three-way form ("+err.Error()+")"))
		return ""
	}
	f.remark, _ = w.opening()
	fix.Replace(h.decl.Name.Pos(), h.decl.Name.End(), h.newName)
	result := h.decl.Type.Results
	fix.Replace(result.Pos(), result.End(), fix.Type(result.Pos(), types.Typ[types.Int]))
	fix.ReplaceNode(h.decl.Body, f.block(h.Lines(h.decl.Body) == 1))
	h.redocument(fix)
	return w.risk
}
