package flow

import (
	"go/types"
)

// Public reports whether importers can get at obj: an exported declaration, or
// a type, field, method or parameter that one leads to.
func (t *Analysis) Public(obj types.Object) bool {
	if t.public == nil {
		t.public = map[types.Object]bool{}
		for _, name := range t.pkg.Types.Scope().Names() {
			if member := t.pkg.Types.Scope().Lookup(name); t.pkg.Importable(member) {
				t.publish(member)
			}
		}
	}
	return t.public[obj]
}

func (t *Analysis) publish(obj types.Object) {
	if t.public[obj] {
		return
	}
	t.public[obj] = true
	t.publishType(obj.Type())
	if named, ok := obj.Type().(*types.Named); ok && named.Obj() == obj {
		t.publishType(named.Underlying())
		for method := range named.Methods() {
			t.publishMember(method)
		}
	}
}

func (t *Analysis) publishMember(member types.Object) {
	if field, ok := member.(*types.Var); member.Exported() || ok && field.Embedded() {
		t.publish(member)
	}
}

func (t *Analysis) publishType(typ types.Type) {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		if typ.Obj().Pkg() == t.pkg.Types {
			t.publish(typ.Obj())
		}
		for arg := range typ.TypeArgs().Types() {
			t.publishType(arg)
		}
	case *types.Struct:
		for field := range typ.Fields() {
			t.publishMember(field)
		}
	case *types.Interface:
		for method := range typ.Methods() {
			t.publishMember(method)
		}
	case *types.Signature:
		t.publishType(typ.Params())
		t.publishType(typ.Results())
	case *types.Tuple:
		for v := range typ.Variables() {
			t.publish(v)
		}
	case *types.Map:
		t.publishType(typ.Key())
		t.publishType(typ.Elem())
	case interface{ Elem() types.Type }:
		t.publishType(typ.Elem())
	}
}

// private reports whether no other package can have a variable of type typ.
func (t *Analysis) private(typ types.Type) bool {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		return typ.Obj().Pkg() == t.pkg.Types && !t.Public(typ.Obj())
	case interface{ Elem() types.Type }:
		return t.private(typ.Elem())
	}
	return false
}
