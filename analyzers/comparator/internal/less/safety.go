package less

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// effects returns what n may do, given its elements.
func (l *Func) effects(n ast.Node) *effect.Effects {
	return effect.For(l.Context).OfExcept(l.IsElement, n)
}

// canCopy says why not, unless the comparison can work on copies of the elements.
func (l *Func) canCopy() error {
	if typekind.AnyPart(l.Elem, isLock) {
		return errors.New("the elements must not be copied: they hold a lock")
	}
	if !typekind.AnyPart(l.Elem, typekind.IsTypeParam) {
		if size := l.Sizes.Sizeof(l.Elem); size > int64(l.Limits.SortElementBytes) {
			return fmt.Errorf("the elements are too large to copy: %d bytes, over the limit of %d; if a slower sort will do, set sort-element-bytes = %[1]d under [limits] in funclint.toml", size, l.Limits.SortElementBytes)
		}
	}
	for _, use := range l.uses {
		access := place.Classify(l.Info, place.Place{}, use)
		if access.Indirect() && !l.isAddressOfElement(use) || access.Mode == place.Read {
			continue
		}
		if access.Writes() || !l.effects(place.Block(l.Decl)).ReadOnly() || !l.onlyReadsThrough(access.Expr, 0) {
			return errors.New("the elements must not be copied: less uses the address in " + types.ExprString(access.Expr.Node().(ast.Expr)))
		}
	}
	return nil
}

// isAddressOfElement reports whether use is the x of x := &s[i].
func (l *Func) isAddressOfElement(use inspector.Cursor) bool {
	if types.Identical(l.Info.TypeOf(use.Node().(ast.Expr)), l.Elem) {
		return false
	}
	access := place.Classify(l.Info, place.Place{}, use)
	return !place.Place{Path: access.Path[1:]}.Indirect()
}

// onlyReadsThrough reports whether the pointer or slice at, which refers into an
// element, cannot show whether that is a copy, given that less writes nothing.
func (l *Func) onlyReadsThrough(at inspector.Cursor, depth int) bool {
	const maxDepth = 4
	if depth > maxDepth {
		return false
	}
	if sel, ok := at.Node().(*ast.SelectorExpr); ok && l.Info.Selections[sel].Kind() == types.MethodVal {
		return l.methodOnlyReads(at, depth)
	}
	at = syntax.Outer(at)
	switch kind, i := at.ParentEdge(); kind {
	case edge.SelectorExpr_X, edge.StarExpr_X, edge.IndexExpr_X:
		if sel, ok := at.Parent().Node().(*ast.SelectorExpr); ok && l.Info.Selections[sel].Kind() == types.MethodVal {
			return l.methodOnlyReads(at.Parent(), depth)
		}
		access := place.Classify(l.Info, place.Place{}, at)
		return access.Mode == place.Read || access.Mode == place.Address && l.onlyReadsThrough(access.Expr, depth+1)
	case edge.AssignStmt_Rhs:
		v := VariableOf(l.Info, at.Parent().Node().(*ast.AssignStmt).Lhs[i])
		return v != nil && l.allOnlyRead(v, depth)
	case edge.CallExpr_Args:
		if slot := flow.SlotOf(l.Info, at, 0); slot.Kind == flow.Argument && callee.For(l.Package).Parameter(slot) != nil {
			param := callee.For(l.Package).Parameter(slot)
			return typekind.IsPointer(param.Type()) && l.allOnlyRead(param, depth)
		}
		// A slice of bytes in, a number or string out.
		call := at.Parent().Node().(*ast.CallExpr)
		_, isSlice := l.Info.TypeOf(at.Node().(ast.Expr)).Underlying().(*types.Slice)
		_, isOwn := place.For(l).Callee(at.Parent())
		return isSlice && !isOwn && typekind.IsBasic(l.Info.TypeOf(call), types.IsConstType)
	}
	return false
}

func (l *Func) methodOnlyReads(method inspector.Cursor, depth int) bool {
	if method.ParentEdgeKind() != edge.CallExpr_Fun {
		return false
	}
	index := place.For(l)
	decl, ok := index.Callee(method.Parent())
	if !ok {
		return false
	}
	recv := index.Signature(decl).Recv()
	return !typekind.IsPointer(recv.Type()) || l.allOnlyRead(recv, depth)
}

func (l *Func) allOnlyRead(v *types.Var, depth int) bool {
	return !slices.ContainsFunc(l.Uses(v), func(use inspector.Cursor) bool { return !l.onlyReadsThrough(use, depth+1) })
}

// disturbance returns an error, or else perhaps a risk, if less may change the
// elements between its own looks at them, or the value of one of the
// expressions in fixed, which the old code evaluates at other times than the new.
func (l *Func) disturbance(fixed []ast.Expr) (risk string, err error) {
	analysis, does := effect.For(l.Context), l.effects(place.Block(l.Decl))
	if does.ReadOnly() {
		return "", nil
	}
	known := analysis.OfExcept(func(n ast.Node) bool { return l.IsElement(n) || l.isOpaque(n) }, place.Block(l.Decl))
	if analysis.MayWrite(known, effect.Contents(l.Slice)) {
		return "", errors.New("less has side effects: it may change the elements")
	}
	for _, e := range fixed {
		if analysis.Disturbs(known, analysis.Of(e)) {
			return "", errors.New("less has side effects: it may change " + types.ExprString(e))
		}
		if analysis.Disturbs(does, analysis.Of(e)) && !l.isOutOfReach(VariableOf(l.Info, e)) {
			return fmt.Sprintf("the order differs if %s changes %s", culprit(does), types.ExprString(e)), nil
		}
	}
	// Within one expression the language lets s[j] be read before any call is made.
	if l.indexes && !l.isOneTest() && analysis.MayWrite(does, effect.Contents(l.Slice)) {
		return fmt.Sprintf("the order differs if %s changes the slice", culprit(does)), nil
	}
	return "", nil
}

// isOutOfReach reports whether nothing that less calls can assign v, a variable of the function
// that sorts: only that function does, and closures that it calls itself and gives to no one.
func (l *Func) isOutOfReach(v *types.Var) bool {
	if v == nil || !place.IsLocal(v) || place.For(l.Context).Addressed(v) {
		return false
	}
	def, ok := l.Def(v)
	owner := syntax.EnclosingFunc(l.Decl)
	if !ok || syntax.EnclosingFunc(def) != owner {
		return false
	}
	return !slices.ContainsFunc(l.Uses(v), func(use inspector.Cursor) bool {
		fn := syntax.EnclosingFunc(use)
		return fn != owner && place.ModeOf(l.Info, use) != place.Read && !l.isOnlyCalledBy(owner, fn)
	})
}

// isOnlyCalledBy reports whether the literal fn is the value of a variable that only owner's own statements call.
func (l *Func) isOnlyCalledBy(owner, fn inspector.Cursor) bool {
	slot := flow.SlotOf(l.Info, fn, 0)
	if !slot.Inferred || syntax.EnclosingFunc(fn) != owner {
		return false
	}
	return !slices.ContainsFunc(l.Uses(slot.Var), func(use inspector.Cursor) bool {
		call, isCalled := flow.CallOf(use)
		return !isCalled || IsPostponed(call) || syntax.EnclosingFunc(use) != owner
	})
}

// isOpaque reports whether n is a call that leads to code we cannot see.
func (l *Func) isOpaque(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	return ok && effect.For(l.Context).OfCalling(call.Fun).Unknown != nil && l.Info.Types[call.Fun].IsValue()
}

func (l *Func) isOneTest() bool {
	if ret, ok := l.stmts[0].(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
		_, ok := l.test(ret.Results[0])
		return ok
	}
	return false
}

// culprit names the code that has the effects e.
func culprit(e *effect.Effects) string {
	if call, ok := e.Unknown.(*ast.CallExpr); ok {
		if sel, ok := call.Fun.(*ast.SelectorExpr); ok {
			return sel.Sel.Name
		}
		return types.ExprString(call.Fun)
	}
	return "the comparison"
}

// isSafe reports whether evaluating the i'th key cannot panic, or cannot once
// the first key has followed the same pointer.
func (c *chain) isSafe(i int) bool {
	k := c.keys[i]
	if k.safe == nil {
		e := c.sides[i][first]
		safe := k.threeWayIsSafe() && (c.effects(e).Inert() || i > 0 && c.isField(e) && c.isField(c.sides[0][first]))
		k.safe = &safe
	}
	return *k.safe
}

func (k *key) threeWayIsSafe() bool {
	return k.threeWay == nil || slices.Contains([]string{"", bytesFamily, timeFamily, netipFamily}, k.family)
}

// isField reports whether e is a field of what an element points to, or the length of one.
func (c *chain) isField(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok && IsBuiltin(c.Info, call, "len") {
		e = call.Args[0]
	}
	var path []place.Step
	for !c.IsElement(e) {
		sel, ok := e.(*ast.SelectorExpr)
		if !ok {
			return false
		}
		steps, _ := place.Steps(c.Info, sel)
		path, e = slices.Concat(steps, path), sel.X
	}
	return len(path) > 1 && path[0].Kind == place.Deref && !place.Place{Path: path[1:]}.Indirect()
}

// isCheap reports whether the i'th key calls nothing and looks nothing up.
func (c *chain) isCheap(i int) bool {
	cheap := c.keys[i].threeWayIsSafe()
	ast.Inspect(c.sides[i][first], func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			cheap = cheap && (IsBuiltin(c.Info, n, "len") || c.Info.Types[n.Fun].IsType() && typekind.IsBasic(c.Info.TypeOf(n.Args[0]), types.IsOrdered))
		case *ast.IndexExpr:
			cheap = cheap && c.IsElement(n)
		case *ast.BinaryExpr:
			cheap = cheap && !typekind.IsBasic(c.Info.TypeOf(n), types.IsString)
		}
		return cheap && !c.IsElement(n)
	})
	return cheap
}

// IsPostponed reports whether call is made by a go or defer statement.
func IsPostponed(call inspector.Cursor) bool {
	return call.ParentEdgeKind() == edge.GoStmt_Call || call.ParentEdgeKind() == edge.DeferStmt_Call
}
