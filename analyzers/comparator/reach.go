package comparator

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/rule"
)

// A reach knows, for the types of a package, from which others they can be got at by
// code that cannot name the package's unexported fields and methods.
type reach struct {
	pkg   *types.Package
	nodes map[types.Type]*reached
}

// reached is what leads to one type.
type reached struct {
	from  []types.Type   // in one step
	exprs []ast.Expr     // values of the type, and names that are instantiated with it
	names []types.Object // declarations of the type, outside functions
}

func newReach(c *rule.Context) *reach {
	r := &reach{c.Types, map[types.Type]*reached{}}
	for expr, tv := range c.Info.Types {
		if _, basic := tv.Type.(*types.Basic); !basic && tv.IsValue() {
			node := r.node(tv.Type)
			node.exprs = append(node.exprs, expr)
		}
	}
	for name, instance := range c.Info.Instances {
		for arg := range instance.TypeArgs.Types() {
			node := r.node(arg)
			node.exprs = append(node.exprs, name)
		}
	}
	for _, obj := range c.Info.Defs {
		if obj != nil && (obj.Parent() == nil || obj.Parent() == c.Types.Scope()) {
			node := r.node(obj.Type())
			node.names = append(node.names, obj)
		}
	}
	return r
}

func (r *reach) node(t types.Type) *reached {
	node := r.nodes[t]
	if node == nil {
		node = &reached{}
		r.nodes[t] = node
		for _, part := range visibleParts(r.pkg, t) {
			inner := r.node(part)
			inner.from = append(inner.from, t)
		}
	}
	return node
}

// leadingTo returns t and every type from which a value of t can be got.
func (r *reach) leadingTo(t types.Type) map[types.Type]*reached {
	leading := map[types.Type]*reached{}
	for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
		if leading[queue[0]] == nil {
			leading[queue[0]] = r.node(queue[0])
			queue = append(queue, leading[queue[0]].from...)
		}
	}
	return leading
}

// visibleParts returns the types one step from t for code outside pkg.
func visibleParts(pkg *types.Package, t types.Type) (parts []types.Type) {
	switch t := t.(type) {
	case *types.Alias:
		return []types.Type{types.Unalias(t)}
	case *types.Named:
		if parts = slices.Collect(t.TypeArgs().Types()); t.Obj().Pkg() == pkg {
			parts = append(append(parts, t.Origin().Underlying()), exportedMethods(slices.Collect(t.Origin().Methods()))...)
		}
	case *types.TypeParam:
		return terms(t)
	case *types.Interface:
		return exportedMethods(slices.Collect(t.Methods()))
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() {
				parts = append(parts, field.Type())
			}
		}
	case *types.Signature:
		return []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	}
	return parts
}

func exportedMethods(methods []*types.Func) (signatures []types.Type) {
	for _, method := range methods {
		if method.Exported() {
			signatures = append(signatures, method.Type())
		}
	}
	return signatures
}
