package readable

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A burden is a kind of syntax that costs the reader something.
type burden struct {
	name string
	is   func(ast.Node) bool
	// was matches other spellings of it, which a fix may turn into this one.
	was func(ast.Node) bool
	// kin matches what is no burden, but may turn into this one when a field becomes a parameter.
	kin func(ast.Node) bool
}

var burdens = []burden{
	{name: "a negated call with a closure", is: negatesClosure},
	{name: "a negation", is: isNegation, was: isTurnedAround},
	{name: "a closure to a header", is: hasClosureInHeader},
	{name: "a variable that only copies another", is: isCopy, kin: copiesField},
	{name: "a parameter that hides its own type or package", is: hidesItsType},
}

// isNegation matches !x, except where x is a call such as slices.Contains(s, v),
// which reads as "not in".
func isNegation(n ast.Node) bool {
	not, ok := n.(*ast.UnaryExpr)
	if !ok || not.Op != token.NOT {
		return false
	}
	if call, ok := not.X.(*ast.CallExpr); ok {
		sel, ok := call.Fun.(*ast.SelectorExpr)
		return !ok || sel.Sel.Name != "Contains"
	}
	return true
}

// isTurnedAround matches an if statement whose condition says which elements to skip.
func isTurnedAround(n ast.Node) bool {
	guard, ok := n.(*ast.IfStmt)
	if !ok || len(guard.Body.List) != 1 {
		return ok && len(guard.Body.List) == 0
	}
	branch, ok := guard.Body.List[0].(*ast.BranchStmt)
	return ok && branch.Tok == token.CONTINUE
}

func negatesClosure(n ast.Node) bool {
	not, ok := n.(*ast.UnaryExpr)
	if !ok || not.Op != token.NOT {
		return false
	}
	call, ok := not.X.(*ast.CallExpr)
	return ok && slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return isClosure(arg) })
}

func isClosure(n ast.Node) bool {
	_, ok := n.(*ast.FuncLit)
	return ok
}

// hasClosureInHeader matches a statement with a closure before its block. A
// range may have one that fits on the line, since that is how it filters.
func hasClosureInHeader(n ast.Node) bool {
	_, ranges := n.(*ast.RangeStmt)
	var body *ast.BlockStmt
	switch n := n.(type) {
	case *ast.IfStmt:
		body = n.Body
	case *ast.ForStmt:
		body = n.Body
	case *ast.RangeStmt:
		body = n.Body
	case *ast.SwitchStmt:
		body = n.Body
	default:
		return false
	}
	for inner := range ast.Preorder(n) {
		if inner == body {
			break
		}
		if lit, ok := inner.(*ast.FuncLit); ok && (!ranges || !onOneLine(lit.Body)) {
			return true
		}
	}
	return false
}

// onOneLine reports whether block is laid out as { statement }.
func onOneLine(block *ast.BlockStmt) bool {
	return len(block.List) == 0 || len(block.List) == 1 && block.List[0].Pos() <= block.Lbrace+2 && block.Rbrace <= block.List[0].End()+1
}

// isCopy matches handlerT := t.
func isCopy(n ast.Node) bool {
	assign, ok := n.(*ast.AssignStmt)
	return ok && assign.Tok == token.DEFINE && !slices.ContainsFunc(assign.Rhs, func(e ast.Expr) bool {
		name, ok := e.(*ast.Ident)
		return !ok || types.Universe.Lookup(name.Name) != nil
	})
}

// copiesField matches x := r.f.
func copiesField(n ast.Node) bool {
	assign, ok := n.(*ast.AssignStmt)
	return ok && assign.Tok == token.DEFINE && slices.ContainsFunc(assign.Rhs, func(e ast.Expr) bool {
		_, ok := e.(*ast.SelectorExpr)
		return ok
	})
}

// hidesItsType matches the fields of func(user user) and func(url *url.URL).
func hidesItsType(n ast.Node) bool {
	signature, ok := n.(*ast.FuncType)
	return ok && slices.ContainsFunc(signature.Params.List, func(field *ast.Field) bool {
		return slices.ContainsFunc(field.Names, func(name *ast.Ident) bool { return refersTo(field.Type, name.Name) > 0 })
	})
}

// refersTo counts the identifiers in root that look name up in their scope.
func refersTo(root ast.Node, name string) int {
	n := 0
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			n += refersTo(node.X, name)
			return false
		case *ast.Field:
			n += refersTo(node.Type, name)
			return false
		case *ast.Ident:
			if node.Name == name {
				n++
			}
		}
		return true
	})
	return n
}
