package facts

import (
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/summary"
)

// handedOut returns the summaries of the other packages that declare a type to
// which the exported names of pkg lead.
func handedOut(pkg *types.Package, imported summary.Lookup) []*summary.Package {
	r := &reach{pkg: pkg, imported: imported, seen: map[*types.TypeName]bool{}}
	for _, name := range pkg.Scope().Names() {
		if obj := pkg.Scope().Lookup(name); obj.Exported() {
			r.visit(obj.Type())
		}
	}
	return r.found
}

type reach struct {
	pkg      *types.Package
	imported summary.Lookup
	seen     map[*types.TypeName]bool
	found    []*summary.Package
}

func (r *reach) visit(t types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			r.visit(arg)
		}
		r.declaration(t.Origin())
	case *types.Signature:
		r.visit(t.Params())
		r.visit(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			r.visit(v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			r.visit(field.Type())
		}
	case *types.Interface:
		for method := range t.Methods() {
			r.visit(method.Type())
		}
	case *types.Map:
		r.visit(t.Key())
		r.visit(t.Elem())
	case interface{ Elem() types.Type }:
		r.visit(t.Elem())
	}
}

func (r *reach) declaration(t *types.Named) {
	if r.seen[t.Obj()] {
		return
	}
	r.seen[t.Obj()] = true
	if pkg := t.Obj().Pkg(); pkg != r.pkg {
		s := r.imported(pkg)
		if s == nil {
			return
		}
		if !slices.Contains(r.found, s) {
			r.found = append(r.found, s)
		}
	}
	r.visit(t.Underlying())
	for method := range t.Methods() {
		if method.Exported() {
			r.visit(method.Type())
		}
	}
}
