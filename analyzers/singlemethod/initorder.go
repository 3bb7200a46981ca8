package singlemethod

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// An initOrder says when package-level declarations come into play during initialisation.
type initOrder struct {
	turn map[types.Object]int // of each variable that has an initialiser
	// needed is the turn of the first initialiser that leads to a function or
	// to a variable's own spec.
	needed map[ast.Node]int
}

// keepsInitOrder checks that package-level variables are initialised as before.
//
// A call through an interface does not count as a reference to the method, but
// a closure does refer to what its body names. An initialiser that leads to a
// site thus comes to depend on the method's variables. That changes nothing if
// they were all initialised earlier anyway; otherwise it reorders or is a cycle.
func (s *survey) keepsInitOrder(t *carrier) error {
	var needs []types.Object
	visited := map[ast.Node]bool{}
	s.references(t.method, func(decl ast.Node) bool {
		fresh := !visited[decl]
		visited[decl] = true
		return fresh
	}, func(v types.Object) {
		if v.Parent() == s.Types.Scope() {
			needs = append(needs, v)
		}
	})
	if len(needs) == 0 {
		return nil
	}
	first, _ := s.firstInitialiser(t)
	for _, v := range needs {
		if turn, ok := s.order().turn[v]; ok && turn >= first {
			return fmt.Errorf("the order of initialisation would change: %s would wait for %s", s.Info.InitOrder[first].Lhs[0].Name(), v.Name())
		}
	}
	return nil
}

// firstInitialiser returns the turn of the first initialiser that leads to a site of t, if any does.
func (s *survey) firstInitialiser(t *carrier) (int, bool) {
	first := len(s.Info.InitOrder)
	for _, made := range t.sites {
		for at := range made.at.Enclosing((*ast.FuncDecl)(nil), (*ast.ValueSpec)(nil)) {
			if turn, ok := s.order().needed[at.Node()]; ok {
				first = min(first, turn)
			}
		}
	}
	return first, first < len(s.Info.InitOrder)
}

func (s *survey) order() *initOrder {
	if s.initOrder != nil {
		return s.initOrder
	}
	order := &initOrder{turn: map[types.Object]int{}, needed: map[ast.Node]int{}}
	for turn, initialiser := range s.Info.InitOrder {
		for _, v := range initialiser.Lhs {
			order.turn[v] = turn
		}
		if def, ok := s.Def(initialiser.Lhs[0]); ok {
			s.references(def.Parent(), func(decl ast.Node) bool {
				_, known := order.needed[decl]
				if !known {
					order.needed[decl] = turn
				}
				return !known
			}, func(types.Object) {})
		}
	}
	s.initOrder = order
	return order
}

// references reports the package-level variables that decl names, itself or
// through each function that enter lets it into. Naming a one-method type counts
// as naming its method, since another fix may be about to make it so.
func (s *survey) references(decl inspector.Cursor, enter func(ast.Node) bool, found func(types.Object)) {
	for queue := []inspector.Cursor{decl}; len(queue) > 0; queue = queue[1:] {
		if !enter(queue[0].Node()) {
			continue
		}
		for at := range queue[0].Preorder((*ast.Ident)(nil)) {
			obj := s.Info.Uses[at.Node().(*ast.Ident)]
			if obj == nil || obj.Pkg() != s.Types {
				continue
			}
			if named, ok := obj.Type().(*types.Named); ok && named.Obj() == obj && !obj.Exported() && named.NumMethods() == 1 {
				obj = named.Method(0)
			}
			switch obj := obj.(type) {
			case *types.Var:
				found(obj)
			case *types.Func:
				if def, ok := s.Def(obj); ok && def.ParentEdgeKind() == edge.FuncDecl_Name {
					queue = append(queue, def.Parent())
				}
			}
		}
	}
}
