package comparator

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// An exposure looks for code that could find the methods of a sorter without naming them:
// through an interface, a type parameter or reflection, or from outside the package.
type exposure struct {
	*sorter
	*uses
	leading map[types.Type]*reached
}

// whoSeesMethods says why not, unless only the sorts and guards in u need the type's Less and Swap.
func (s *sorter) whoSeesMethods(u *uses) error {
	if membersOf(s.Context).embedded[s.named] {
		return errors.New("the type is used for more than sorting: a struct embeds it")
	}
	if err := s.keepUsedLen(); err != nil {
		return err
	}
	e := &exposure{s, u, rule.Shared(s.Context, newReach).leadingTo(s.named)}
	return cmp.Or(e.byName(), e.byValue())
}

func (e *exposure) leads(t types.Type) bool { return e.leading[t] != nil }

// byName finds the first declaration through which importers, or files that this pass cannot see, get at the type.
func (e *exposure) byName() error {
	var found []types.Object
	for _, node := range e.leading {
		found = append(found, node.names...)
	}
	found = slices.DeleteFunc(found, func(obj types.Object) bool {
		isImported := obj.Parent() != nil && obj.Exported() && e.Types.Name() != "main"
		return e.File(obj.Pos()) == nil || !isImported && !e.UnseenMentions(obj.Name())
	})
	if len(found) == 0 {
		return nil
	}
	first := slices.MinFunc(found, func(a, b types.Object) int { return e.Compare(a.Pos(), b.Pos()) })
	return errors.New("code outside this build may sort the type: it can reach " + first.Name())
}

// byValue finds the first place where the type, or one that leads to it, stops being known statically.
func (e *exposure) byValue() error {
	var found []token.Pos
	for _, node := range e.leading {
		for _, expr := range node.exprs {
			if at, ok := e.Find(expr); ok && e.isForgottenAt(at) && !e.isDeleted(at) {
				found = append(found, expr.Pos())
			}
		}
	}
	if len(found) == 0 {
		return nil
	}
	return fmt.Errorf("the type is used for more than sorting: its methods can be found from line %d", e.Line(slices.MinFunc(found, e.Compare)))
}

func (e *exposure) isForgottenAt(at inspector.Cursor) bool {
	expr := at.Node().(ast.Expr)
	if name, ok := expr.(*ast.Ident); ok && slices.ContainsFunc(slices.Collect(e.Info.Instances[name].TypeArgs.Types()), e.leads) {
		pkg := e.Info.ObjectOf(name).Pkg()
		return pkg == nil || !slices.Contains([]string{"maps", "slices"}, pkg.Path())
	}
	if at.ParentEdgeKind() == edge.RangeStmt_X {
		return at.Parent().Node().(*ast.RangeStmt).Tok == token.ASSIGN
	}
	if tuple, ok := e.Info.Types[expr].Type.(*types.Tuple); ok {
		for i := range tuple.Len() {
			if e.leads(tuple.At(i).Type()) && e.forgets(flow.SlotOf(e.Info, at, i)) {
				return true
			}
		}
		return false
	}
	return e.forgets(flow.SlotOf(e.Info, at, 0))
}

// forgets reports whether slot is an interface, other than the operand of a function that only prints or compares.
func (e *exposure) forgets(slot flow.Slot) bool {
	if slot.Type == nil || !types.IsInterface(slot.Type) && slot.Type.Underlying() != types.Typ[types.UnsafePointer] {
		return false
	}
	return slot.Kind != flow.Argument || !ignoresSortMethods(typeutil.StaticCallee(e.Info, slot.At.Node().(*ast.CallExpr)))
}

func ignoresSortMethods(fn *types.Func) bool {
	if fn == nil || fn.Pkg() == nil {
		return false
	}
	switch fn.Pkg().Path() {
	case "fmt":
		return fn.Name() != "Errorf" // %w keeps its operand
	case "log", "testing":
		return fn.Signature().Variadic()
	}
	return slices.Contains([]string{"reflect.DeepEqual", "encoding/json.Marshal", "encoding/json.MarshalIndent"}, fn.FullName())
}

// isDeleted reports whether the fix deletes the use of at as an interface.
func (e *exposure) isDeleted(at inspector.Cursor) bool {
	if found, ok := e.siteOf(at); ok && typekind.Pointee(e.Info.TypeOf(at.Node().(ast.Expr))) == e.named {
		return slices.ContainsFunc(e.sites, func(rewritten *site) bool { return rewritten.call == found.call })
	}
	return slices.ContainsFunc(e.guards, func(guard inspector.Cursor) bool { return guard.Contains(at) })
}
