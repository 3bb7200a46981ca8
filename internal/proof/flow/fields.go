package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"
)

// unkeyedValues returns what literals with no keys give to field.
func (t *Analysis) unkeyedValues(field *types.Var) []Value {
	if t.unkeyed == nil {
		t.unkeyed = map[*types.Var][]Value{}
		for at := range t.pkg.Inspector.Root().Preorder((*ast.CompositeLit)(nil)) {
			t.addUnkeyed(at)
		}
	}
	return slices.Clip(t.unkeyed[field])
}

func (t *Analysis) addUnkeyed(lit inspector.Cursor) {
	elts := lit.Node().(*ast.CompositeLit).Elts
	if len(elts) == 0 {
		return
	}
	if _, keyed := elts[0].(*ast.KeyValueExpr); keyed {
		return
	}
	if fields, ok := literalType(t.pkg.Info, lit).(*types.Struct); ok {
		for i := range elts {
			field := fields.Field(i).Origin()
			t.unkeyed[field] = append(t.unkeyed[field], Value{At: lit.ChildAt(edge.CompositeLit_Elts, i)})
		}
	}
}

// confined reports whether this build of the package shows every access to field.
// A struct that is converted to another type would pass it on to that type's field of the same name.
func (t *Analysis) confined(field *types.Var) bool {
	def, own := t.pkg.Def(field)
	if !own || field.Exported() || field.Embedded() {
		return false
	}
	if alike := t.fieldsCalled(field.Name()); alike.generic || alike.count(field.Type()) > 1 {
		return false
	}
	for at := range def.Enclosing((*ast.TypeSpec)(nil)) {
		if t.pkg.UnseenMentions(at.Node().(*ast.TypeSpec).Name.Name) {
			return false
		}
	}
	return !t.pkg.UnseenMentions(field.Name())
}

// namesakes are the fields of a package that have one name.
type namesakes struct {
	declarations []inspector.Cursor // those not counted yet
	counts       typeutil.Map       // of int
	generic      bool               // one is in generic code, and could have any type
}

func (n *namesakes) count(typ types.Type) int {
	count, _ := n.counts.At(typ).(int)
	return count
}

func (t *Analysis) fieldsCalled(name string) *namesakes {
	if t.fields == nil {
		t.fields = map[string]*namesakes{}
		for at := range t.pkg.Inspector.Root().Preorder((*ast.StructType)(nil)) {
			t.addFields(at.ChildAt(edge.StructType_Fields, -1))
		}
	}
	n := t.fields[name]
	for _, at := range n.declarations {
		typ := t.pkg.Info.TypeOf(at.Node().(*ast.Field).Type)
		n.counts.Set(typ, n.count(typ)+1)
		n.generic = n.generic || t.inGenericCode(at)
	}
	n.declarations = nil
	return n
}

func (t *Analysis) addFields(list inspector.Cursor) {
	for at := range list.Children() {
		for _, name := range at.Node().(*ast.Field).Names {
			if t.fields[name.Name] == nil {
				t.fields[name.Name] = &namesakes{}
			}
			t.fields[name.Name].declarations = append(t.fields[name.Name].declarations, at)
		}
	}
}

func (t *Analysis) inGenericCode(at inspector.Cursor) bool {
	for outer := range at.Enclosing((*ast.TypeSpec)(nil), (*ast.FuncDecl)(nil)) {
		switch n := outer.Node().(type) {
		case *ast.TypeSpec:
			if n.TypeParams != nil {
				return true
			}
		case *ast.FuncDecl:
			return isGeneric(t.pkg.Info.Defs[n.Name].(*types.Func))
		}
	}
	return false
}
