package source

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"hash/maphash"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
)

// A useIndex finds the identifiers of one declaration, or of the whole package,
// by name. It is a hash table of chains through one flat list: few names are
// ever asked for, and a map from each to a slice costs several times more to build.
type useIndex struct {
	seed  maphash.Seed
	last  []int32 // for each bucket, 1 + the place in links of its last identifier
	links []link
	done  map[string]bool // the names whose uses are in byObj
	byObj map[types.Object][]inspector.Cursor
}

type link struct{ node, previous int32 }

func newUseIndex(region inspector.Cursor, size int) *useIndex {
	const bytesPerBucket, bytesPerIdent = 64, 16
	x := &useIndex{
		seed: maphash.MakeSeed(), last: make([]int32, size/bytesPerBucket+1), links: make([]link, 0, size/bytesPerIdent),
		done: map[string]bool{}, byObj: map[types.Object][]inspector.Cursor{},
	}
	for at := range region.Preorder((*ast.Ident)(nil)) {
		last := x.bucket(at.Node().(*ast.Ident).Name)
		x.links = append(x.links, link{at.Index(), *last})
		*last = int32(len(x.links))
	}
	return x
}

func (x *useIndex) bucket(name string) *int32 {
	return &x.last[maphash.String(x.seed, name)%uint64(len(x.last))]
}

// Uses returns the identifiers that refer to obj, in source order within each
// file. Uses of an instance of a generic type's field or method count as uses
// of the original. The caller must not modify the result.
func (p *Package) Uses(obj types.Object) []inspector.Cursor {
	obj = origin(obj)
	region := p.region(obj)

	p.mu.Lock()
	defer p.mu.Unlock()
	x := p.uses[region]
	if x == nil {
		x = newUseIndex(region, p.size(region))
		p.uses[region] = x
	}
	if name := obj.Name(); !x.done[name] {
		x.done[name] = true
		var chain []inspector.Cursor
		for i := *x.bucket(name); i > 0; i = x.links[i-1].previous {
			chain = append(chain, p.Inspector.At(x.links[i-1].node))
		}
		for _, at := range slices.Backward(chain) {
			if id := at.Node().(*ast.Ident); id.Name == name && p.Info.Uses[id] != nil {
				used := origin(p.Info.Uses[id])
				x.byObj[used] = append(x.byObj[used], at)
			}
		}
	}
	return slices.Clip(x.byObj[obj])
}

// size returns the length of region in bytes.
func (p *Package) size(region inspector.Cursor) int {
	if n := region.Node(); n != nil {
		return int(n.End() - n.Pos())
	}
	total := 0
	for _, file := range p.Files {
		total += file.Token.Size()
	}
	return total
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
