package source

import (
	"cmp"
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
		if region, ok := p.region(obj); ok {
			p.findLocalUses(region, obj.Name())
		} else {
			p.findGlobalUses(obj)
		}
	}
	return slices.Clip(p.uses[obj])
}

// region returns the declaration or file that holds every use of obj, if one does.
func (p *Package) region(obj types.Object) (inspector.Cursor, bool) {
	file := p.File(obj.Pos())
	if file == nil || !p.isLocal(obj) {
		return inspector.Cursor{}, false
	}
	if _, isImport := obj.(*types.PkgName); isImport {
		return file.Cursor, true
	}
	return file.Decl(obj.Pos())
}

func (p *Package) isLocal(obj types.Object) bool {
	_, isLabel := obj.(*types.Label)
	return isLabel || obj.Pkg() == p.Types && obj.Parent() != nil && obj.Parent() != p.Types.Scope()
}

// findLocalUses records the uses of all the objects of region that are called name.
func (p *Package) findLocalUses(region inspector.Cursor, name string) {
	if p.local[region] == nil {
		p.local[region] = newNameIndex(region)
	}
	for _, at := range p.local[region].take(name) {
		if used := p.Info.Uses[at.Node().(*ast.Ident)]; used != nil {
			if home, _ := p.region(used); home == region {
				p.uses[used] = append(p.uses[used], at)
			}
		}
	}
}

// A nameIndex finds the identifiers of a declaration or file by name. It is a
// hash table of chains through one flat list: few names are ever asked for, and
// a map from each to a slice costs several times more to build.
type nameIndex struct {
	in    *inspector.Inspector
	seed  maphash.Seed
	last  []int32 // for each bucket, 1 + the place in links of its last identifier
	links []link
}

type link struct{ node, previous int32 }

func newNameIndex(region inspector.Cursor) *nameIndex {
	const bytesPerBucket, bytesPerIdent = 32, 10
	size := int(region.Node().End() - region.Node().Pos())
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

// A class is a part of the objects that any file can use. A package is mostly
// asked about one class only, which is then all that has to be indexed.
type class struct{ own, typeName, function bool }

func (p *Package) classOf(obj types.Object) class {
	_, typeName := obj.(*types.TypeName)
	_, function := obj.(*types.Func)
	return class{obj.Pkg() == p.Types, typeName, function}
}

// findGlobalUses records the uses of obj. It runs through the type checker's map,
// which is much faster than a look at each identifier of the package.
func (p *Package) findGlobalUses(obj types.Object) {
	wanted := p.classOf(obj)
	if p.global[wanted] == nil {
		names := map[types.Object][]*ast.Ident{}
		for id, used := range p.Info.Uses {
			if p.classOf(used) == wanted && !p.isLocal(used) {
				names[origin(used)] = append(names[origin(used)], id)
			}
		}
		p.global[wanted] = names
	}
	var uses []inspector.Cursor
	for _, id := range p.global[wanted][obj] {
		if at, ok := p.Find(id); ok {
			uses = append(uses, at)
		}
	}
	slices.SortFunc(uses, func(a, b inspector.Cursor) int { return cmp.Compare(a.Index(), b.Index()) })
	p.uses[obj] = uses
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
