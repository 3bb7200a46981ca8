package source

import (
	"go/ast"
	"go/types"
	"hash/maphash"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
)

// Uses returns the identifiers that refer to obj, in source order within each
// file. Uses of an instance of a generic type's field or method count as uses
// of the original. The caller must not modify the result.
func (p *Package) Uses(obj types.Object) []inspector.Cursor {
	obj = origin(obj)
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, known := p.uses[obj]; !known {
		p.findUses(p.region(obj), obj.Name())
	}
	return slices.Clip(p.uses[obj])
}

// region returns the smallest indexed part of the package that holds every use of obj.
func (p *Package) region(obj types.Object) inspector.Cursor {
	_, isLabel := obj.(*types.Label)
	isLocal := isLabel || obj.Pkg() == p.Types && obj.Parent() != nil && obj.Parent() != p.Types.Scope()
	if file := p.File(obj.Pos()); isLocal && file != nil {
		if _, isImport := obj.(*types.PkgName); isImport {
			return file.Cursor
		}
		if decl, ok := file.Decl(obj.Pos()); ok {
			return decl
		}
	}
	return p.Inspector.Root()
}

// findUses records the uses of all the objects of region that are called name.
func (p *Package) findUses(region inspector.Cursor, name string) {
	if p.names[region] == nil {
		p.names[region] = newNameIndex(region, p.size(region))
	}
	for _, at := range p.names[region].take(name) {
		if used := origin(p.Info.Uses[at.Node().(*ast.Ident)]); used != nil && p.region(used) == region {
			p.uses[used] = append(p.uses[used], at)
		}
	}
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

// A nameIndex finds the identifiers of a declaration, file or package by name. It is
// a hash table of chains through one flat list: few names are ever asked for, and
// a map from each to a slice costs several times more to build.
type nameIndex struct {
	in    *inspector.Inspector
	seed  maphash.Seed
	last  []int32 // for each bucket, 1 + the place in links of its last identifier
	links []link
}

type link struct{ node, previous int32 }

func newNameIndex(region inspector.Cursor, size int) *nameIndex {
	const bytesPerBucket, bytesPerIdent = 64, 16
	x := &nameIndex{region.Inspector(), maphash.MakeSeed(), make([]int32, size/bytesPerBucket+1), make([]link, 0, size/bytesPerIdent)}
	for at := range region.Preorder((*ast.Ident)(nil)) {
		last := x.bucket(at.Node().(*ast.Ident).Name)
		x.links = append(x.links, link{at.Index(), *last})
		*last = int32(len(x.links))
	}
	return x
}

func (x *nameIndex) bucket(name string) *int32 {
	return &x.last[maphash.String(x.seed, name)%uint64(len(x.last))]
}

// take removes the identifiers called name, and returns them in source order.
func (x *nameIndex) take(name string) []inspector.Cursor {
	var taken []inspector.Cursor
	for next := x.bucket(name); *next > 0; {
		l := &x.links[*next-1]
		if at := x.in.At(l.node); at.Node().(*ast.Ident).Name == name {
			taken, *next = append(taken, at), l.previous
		} else {
			next = &l.previous
		}
	}
	slices.Reverse(taken)
	return taken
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
