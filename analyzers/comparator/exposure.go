package comparator

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/flow"
)

// An exposure looks for code that could find the methods of a sorter without naming them:
// through an interface, a type parameter or reflection, or from outside the package.
type exposure struct {
	*sorter
	*uses
	leading map[types.Type]bool
}

// whoSeesMethods says why not, unless only the sorts and guards in u need the type's Less and Swap.
func (s *sorter) whoSeesMethods(u *uses) error {
	e := &exposure{s, u, map[types.Type]bool{}}
	if isEmbedded(s.Info, s.named) {
		return errors.New("the type is used for more than sorting: a struct embeds it")
	}
	return cmp.Or(s.keepUsedLen(), e.byName(), e.byValue())
}

// leads reports whether code that has a value of type t, but cannot name this package's
// unexported fields and methods, could get at a value of the sorter's type.
func (e *exposure) leads(t types.Type) bool {
	found, known := e.leading[t]
	if !known {
		seen := map[types.Type]bool{}
		found = e.search(t, seen)
		if e.leading[t] = found; !found {
			for part := range seen {
				e.leading[part] = false
			}
		}
	}
	return found
}

func (e *exposure) search(t types.Type, seen map[types.Type]bool) bool {
	if found, known := e.leading[t]; known || seen[t] {
		return found
	}
	seen[t] = true
	return t == e.named || slices.ContainsFunc(visibleParts(e.Types, t), func(part types.Type) bool { return e.search(part, seen) })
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

// byName finds the first declaration through which importers, or files that this pass cannot see, get at the type.
func (e *exposure) byName() error {
	var first types.Object
	for _, obj := range e.Info.Defs {
		if obj == nil || first != nil && first.Pos() < obj.Pos() || obj.Parent() != nil && obj.Parent() != e.Types.Scope() {
			continue
		}
		isImported := obj.Parent() != nil && obj.Exported() && e.Types.Name() != "main"
		if e.leads(obj.Type()) && (isImported || e.UnseenMentions(obj.Name())) {
			first = obj
		}
	}
	if first != nil {
		return errors.New("code outside this build may sort the type: it can reach " + first.Name())
	}
	return nil
}

// byValue finds the first place where the type, or one that leads to it, stops being known statically.
func (e *exposure) byValue() error {
	for at := range e.Inspector.Root().Preorder() {
		if e.isForgottenAt(at) && !e.isDeleted(at) {
			return fmt.Errorf("the type is used for more than sorting: its methods can be found from line %d", e.Line(at.Node().Pos()))
		}
	}
	return nil
}

func (e *exposure) isForgottenAt(at inspector.Cursor) bool {
	switch n := at.Node().(type) {
	case *ast.RangeStmt:
		return n.Tok == token.ASSIGN && e.leads(e.Info.TypeOf(n.X))
	case *ast.Ident:
		if args := e.Info.Instances[n].TypeArgs; slices.ContainsFunc(slices.Collect(args.Types()), e.leads) {
			pkg := e.Info.Uses[n].Pkg()
			return pkg == nil || !slices.Contains([]string{"maps", "slices"}, pkg.Path())
		}
	}
	expr, ok := at.Node().(ast.Expr)
	if tv := e.Info.Types[expr]; !ok || !tv.IsValue() || !e.leads(tv.Type) {
		return false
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
	if found, ok := e.siteOf(at); ok && pointee(e.Info.TypeOf(at.Node().(ast.Expr))) == e.named {
		return slices.ContainsFunc(e.sites, func(rewritten *site) bool { return rewritten.call == found.call })
	}
	return slices.ContainsFunc(e.guards, func(guard inspector.Cursor) bool { return guard.Contains(at) })
}
