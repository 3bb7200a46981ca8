package source

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
)

// scansBeforeIndex is how many questions about one region are answered by a
// scan for the name. A scan is far cheaper than an index, and few regions are
// asked about often; the index keeps those that are linear.
const scansBeforeIndex = 6

// A useIndex finds the identifiers of one declaration, or of the whole package.
type useIndex struct {
	scans  int
	byName map[string][]inspector.Cursor
	byObj  map[types.Object][]inspector.Cursor
}

// Uses returns the identifiers that refer to obj, in source order within each
// file. Uses of an instance of a generic type's field or method count as uses
// of the original. The caller must not modify the result.
func (p *Package) Uses(obj types.Object) []inspector.Cursor {
	obj = origin(obj)
	region := p.region(obj)

	p.mu.Lock()
	defer p.mu.Unlock()
	index := p.uses[region]
	if index == nil {
		index = &useIndex{byObj: map[types.Object][]inspector.Cursor{}}
		p.uses[region] = index
	}
	if found, ok := index.byObj[obj]; ok {
		return found
	}
	for _, at := range index.take(region, obj.Name()) {
		if used := p.Info.Uses[at.Node().(*ast.Ident)]; used != nil {
			index.byObj[origin(used)] = append(index.byObj[origin(used)], at)
		}
	}
	return slices.Clip(index.byObj[obj])
}

// take returns the identifiers in region called name, once: later calls get none.
func (x *useIndex) take(region inspector.Cursor, name string) []inspector.Cursor {
	if x.byName == nil {
		x.byName = map[string][]inspector.Cursor{}
	}
	found, known := x.byName[name]
	if !known && x.scans <= scansBeforeIndex {
		x.scans++
		all := x.scans > scansBeforeIndex
		for at := range region.Preorder((*ast.Ident)(nil)) {
			switch other := at.Node().(*ast.Ident).Name; {
			case other == name:
				found = append(found, at)
			case all:
				if list, seen := x.byName[other]; !seen || list != nil {
					x.byName[other] = append(list, at)
				}
			}
		}
	}
	x.byName[name] = nil
	return found
}

// region returns the smallest indexed part of the package that holds every use of obj.
func (p *Package) region(obj types.Object) inspector.Cursor {
	_, isLabel := obj.(*types.Label)
	isLocal := isLabel || obj.Pkg() == p.Types && obj.Parent() != nil && obj.Parent() != p.Types.Scope()
	if file := p.File(obj.Pos()); file != nil && isLocal {
		if _, isImport := obj.(*types.PkgName); isImport {
			return file.Cursor
		}
		if decl, ok := file.Decl(obj.Pos()); ok {
			return decl
		}
	}
	return p.Inspector.Root()
}

func origin(obj types.Object) types.Object {
	switch obj := obj.(type) {
	case *types.Func:
		return obj.Origin()
	case *types.Var:
		return obj.Origin()
	}
	return obj
}

// Def returns the identifier that declares obj, if the package has it.
func (p *Package) Def(obj types.Object) (inspector.Cursor, bool) {
	file := p.File(obj.Pos())
	if file == nil || obj.Pkg() != p.Types {
		return inspector.Cursor{}, false
	}
	if found := file.Idents(obj.Pos(), obj.Pos()+1); len(found) > 0 {
		return found[0], true
	}
	return inspector.Cursor{}, false
}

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
