// Package initorder checks that moving a method's body leaves package-level
// variables initialised in the order that they were.
//
// A call through an interface does not count as a reference to the method, but a
// closure does refer to what its body names. An initialiser that leads to the
// closure thus comes to depend on the method's variables. That changes nothing if
// they were all initialised earlier anyway; otherwise it reorders or is a cycle.
package initorder

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
)

// An Order says when the declarations of a package come into play during initialisation.
type Order struct {
	pkg  *source.Package
	turn map[types.Object]int // of each variable that has an initialiser
	// needed is the turn of the first initialiser that leads to a function or to a variable's own spec.
	needed map[ast.Node]int
}

// For returns the Order of pkg.
func For(pkg source.Holder) *Order {
	return source.Shared(pkg, func(pkg *source.Package) *Order {
		o := &Order{pkg, map[types.Object]int{}, map[ast.Node]int{}}
		for turn, initialiser := range pkg.Info.InitOrder {
			for _, v := range initialiser.Lhs {
				o.turn[v] = turn
			}
			if def, ok := pkg.Def(initialiser.Lhs[0]); ok {
				variables(pkg, def.Parent(), o.needed, turn)
			}
		}
		return o
	})
}

// CanMove checks that the declaration of a method can become code at each of the places in to.
func CanMove(pkg source.Holder, method inspector.Cursor, to []inspector.Cursor) error {
	needs := variables(pkg.Source(), method, map[ast.Node]int{}, 0)
	if len(needs) == 0 {
		return nil
	}
	o := For(pkg)
	first := o.firstTurn(to)
	for _, v := range needs {
		if turn, ok := o.turn[v]; ok && turn >= first {
			return fmt.Errorf("the order of initialisation would change: %s would wait for %s", o.pkg.Info.InitOrder[first].Lhs[0].Name(), v.Name())
		}
	}
	return nil
}

// Reaches reports whether an initialiser leads to any of places.
func (o *Order) Reaches(places []inspector.Cursor) bool {
	return o.firstTurn(places) < len(o.pkg.Info.InitOrder)
}

func (o *Order) firstTurn(places []inspector.Cursor) int {
	first := len(o.pkg.Info.InitOrder)
	for _, place := range places {
		for at := range place.Enclosing((*ast.FuncDecl)(nil), (*ast.ValueSpec)(nil)) {
			if turn, ok := o.needed[at.Node()]; ok {
				first = min(first, turn)
			}
		}
	}
	return first
}

// variables returns the package-level variables that decl names, itself or through
// functions that are not yet in seen. It enters those there with the given turn.
func variables(pkg *source.Package, decl inspector.Cursor, seen map[ast.Node]int, turn int) (found []*types.Var) {
	for queue := []inspector.Cursor{decl}; len(queue) > 0; queue = queue[1:] {
		if _, ok := seen[queue[0].Node()]; ok {
			continue
		}
		seen[queue[0].Node()] = turn
		for at := range queue[0].Preorder((*ast.Ident)(nil)) {
			obj := pkg.Info.Uses[at.Node().(*ast.Ident)]
			if obj == nil || obj.Pkg() != pkg.Types {
				continue
			}
			switch obj := standsFor(obj).(type) {
			case *types.Var:
				if obj.Kind() == types.PackageVar {
					found = append(found, obj)
				}
			case *types.Func:
				if def, ok := pkg.Def(obj); ok && def.ParentEdgeKind() == edge.FuncDecl_Name {
					queue = append(queue, def.Parent())
				}
			}
		}
	}
	return found
}

// standsFor takes the name of a type for that of its only method or its Less,
// since another fix may be about to put the method in its place.
func standsFor(obj types.Object) types.Object {
	if named, ok := obj.Type().(*types.Named); ok && named.Obj() == obj {
		for method := range named.Methods() {
			if named.NumMethods() == 1 || method.Name() == "Less" {
				return method
			}
		}
	}
	return obj
}
