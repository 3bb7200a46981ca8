// Package match takes statements and expressions apart by what they mean: it
// sees through parentheses, compares objects rather than names, and takes no
// constant for known that differs between builds.
package match

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A Matcher takes apart the code of one package.
type Matcher struct {
	*source.Package
	Builds *builds.Analysis
}

// For returns the Matcher of pkg.
func For(pkg source.Holder) *Matcher {
	return source.Shared(pkg, func(pkg *source.Package) *Matcher { return &Matcher{pkg, builds.For(pkg)} })
}

// As returns e without its parentheses, if that is a T.
func As[T ast.Expr](e ast.Expr) (T, bool) {
	t, ok := ast.Unparen(e).(T)
	return t, ok
}

// Builtin returns e if it is a call of the named built-in function.
func (p *Matcher) Builtin(e ast.Expr, name string) (*ast.CallExpr, bool) {
	call, ok := As[*ast.CallExpr](e)
	if !ok {
		return nil, false
	}
	id, ok := As[*ast.Ident](call.Fun)
	return call, ok && id.Name == name && p.Info.Uses[id] == types.Universe.Lookup(name)
}

// LengthOf returns x if e is len(x).
func (p *Matcher) LengthOf(e ast.Expr) ast.Expr {
	if call, ok := p.Builtin(e, "len"); ok {
		return ast.Unparen(call.Args[0])
	}
	return nil
}

// CalleeName returns e and a name such as "sort.Strings", if it is a call of a declared function.
func (p *Matcher) CalleeName(e ast.Expr) (*ast.CallExpr, string) {
	call, ok := As[*ast.CallExpr](e)
	if !ok {
		return nil, ""
	}
	fn := typeutil.StaticCallee(p.Info, call)
	if fn == nil {
		return nil, ""
	}
	return call, fn.Origin().FullName()
}

// Variable returns the variable that e names or declares, or nil.
func (p *Matcher) Variable(e ast.Expr) *types.Var {
	id, ok := As[*ast.Ident](e)
	if !ok || id.Name == "_" {
		return nil
	}
	v, _ := p.Info.ObjectOf(id).(*types.Var)
	return v
}

// Is reports whether e names v, which may be nil.
func (p *Matcher) Is(e ast.Expr, v *types.Var) bool { return v != nil && p.Variable(e) == v }

// Same reports whether x and y are the same path of names, fields and indexes.
func (p *Matcher) Same(x, y ast.Expr) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		y, ok := As[*ast.Ident](y)
		return ok && x.Name != "_" && p.Info.ObjectOf(x) == p.Info.ObjectOf(y)
	case *ast.SelectorExpr:
		y, ok := As[*ast.SelectorExpr](y)
		return ok && x.Sel.Name == y.Sel.Name && p.Same(x.X, y.X)
	case *ast.StarExpr:
		y, ok := As[*ast.StarExpr](y)
		return ok && p.Same(x.X, y.X)
	case *ast.IndexExpr:
		y, ok := As[*ast.IndexExpr](y)
		return ok && p.Same(x.X, y.X) && p.Same(x.Index, y.Index)
	case *ast.BasicLit:
		y, ok := As[*ast.BasicLit](y)
		return ok && x.Value == y.Value
	}
	return false
}

// Equal reports whether x and y are written alike, with the same meaning for each
// name. Unlike [Matcher.Same] it takes calls, which may still give different values.
func (p *Matcher) Equal(x, y ast.Expr) bool {
	if x == nil || y == nil {
		return false
	}
	x, y = ast.Unparen(x), ast.Unparen(y)
	return types.ExprString(x) == types.ExprString(y) && slices.EqualFunc(slices.Collect(ast.Preorder(x)), slices.Collect(ast.Preorder(y)), func(a, b ast.Node) bool {
		switch a := a.(type) {
		case *ast.Ident:
			b, ok := b.(*ast.Ident)
			return ok && p.Info.ObjectOf(a) == p.Info.ObjectOf(b)
		case *ast.FuncLit, *ast.CompositeLit:
			return false // ExprString abbreviates them.
		}
		return true
	})
}

// Root returns the variable with which the path e starts, or nil.
func (p *Matcher) Root(e ast.Expr) *types.Var {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return p.Root(e.X)
	case *ast.StarExpr:
		return p.Root(e.X)
	case *ast.IndexExpr:
		return p.Root(e.X)
	case *ast.SliceExpr:
		return p.Root(e.X)
	}
	return p.Variable(e)
}

// Mentions reports whether any of nodes uses v.
func (p *Matcher) Mentions(v *types.Var, nodes ...ast.Node) bool {
	return v != nil && p.MentionsAny(func(used types.Object) bool { return used == v }, nodes...)
}

// MentionsAny reports whether any of nodes uses an object that matches.
func (p *Matcher) MentionsAny(match func(types.Object) bool, nodes ...ast.Node) bool {
	for _, root := range nodes {
		for n := range ast.Preorder(root) {
			if id, ok := n.(*ast.Ident); ok && p.Info.Uses[id] != nil && match(p.Info.Uses[id]) {
				return true
			}
		}
	}
	return false
}

// InAny reports whether pos lies within one of nodes.
func InAny(nodes []ast.Node, pos token.Pos) bool {
	return slices.ContainsFunc(nodes, func(n ast.Node) bool { return syntax.Contains(n, pos) })
}

// NodesOf returns list as plain nodes.
func NodesOf[N ast.Node](list []N) []ast.Node {
	nodes := make([]ast.Node, len(list))
	for i, n := range list {
		nodes[i] = n
	}
	return nodes
}

// Short returns e for a message, with literals abbreviated.
func Short(e ast.Expr) string { return types.ExprString(e) }

// A Span is the code from the start of one node to the end of another, such as
// a loop with the statements around it that go too.
type Span struct{ First, Last ast.Node }

// Holds reports whether pos lies within s, which may be empty.
func (s Span) Holds(pos token.Pos) bool {
	return s.First != nil && s.First.Pos() <= pos && pos < s.Last.End()
}

// PointerTo returns p if e is p.f, p.f.g or *p, with no further pointer on the way.
func (p *Matcher) PointerTo(e ast.Expr) ast.Expr {
	for {
		switch outer := ast.Unparen(e).(type) {
		case *ast.StarExpr:
			return outer.X
		case *ast.SelectorExpr:
			sel := p.Info.Selections[outer]
			if sel == nil {
				return nil
			}
			if pointer, ok := sel.Recv().Underlying().(*types.Pointer); ok && !place.FollowsPointer(pointer.Elem(), sel.Index()) {
				return outer.X
			}
		default:
			return nil
		}
		if e = place.Whole(p.Info, ast.Unparen(e)); e == nil {
			return nil
		}
	}
}

// UsedAfter reports whether the local variable v is mentioned after pos.
func (p *Matcher) UsedAfter(v *types.Var, pos token.Pos) bool {
	uses := p.Uses(v)
	return len(uses) > 0 && uses[len(uses)-1].Node().Pos() >= pos
}
