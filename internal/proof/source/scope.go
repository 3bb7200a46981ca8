package source

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
)

// Scope returns the innermost scope that holds pos. Unlike
// [types.Scope.Innermost], it does not search a scope's children one by one.
func (p *Package) Scope(pos token.Pos) *types.Scope {
	p.mu.Lock()
	defer p.mu.Unlock()
	scope := p.Info.Scopes[p.File(pos).Syntax]
	for {
		children := p.sortedChildren(scope)
		i, _ := slices.BinarySearchFunc(children, pos+1, func(s *types.Scope, pos token.Pos) int {
			return cmp.Compare(s.Pos(), pos)
		})
		if i == 0 || !children[i-1].Contains(pos) {
			return scope
		}
		scope = children[i-1]
	}
}

// sortedChildren returns the outermost scopes within scope, in source order.
func (p *Package) sortedChildren(scope *types.Scope) []*types.Scope {
	children, ok := p.children[scope]
	if !ok && scope.NumChildren() > 0 {
		all := slices.SortedStableFunc(scope.Children(), func(a, b *types.Scope) int { return cmp.Compare(a.Pos(), b.Pos()) })
		for _, child := range all {
			if n := len(children); n == 0 || children[n-1].End() <= child.Pos() {
				children = append(children, child)
			}
		}
		p.children[scope] = children
	}
	return children
}

// Lookup returns what name means at pos, or nil.
func (p *Package) Lookup(pos token.Pos, name string) types.Object {
	_, obj := p.Scope(pos).LookupParent(name, pos)
	return obj
}
