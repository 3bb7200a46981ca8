package sorter

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/initorder"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// uses are all the mentions of a sorter outside its own declarations.
type uses struct {
	sites       []*Site
	guards      []inspector.Cursor // var _ sort.Interface = byAge(nil)
	temporaries []inspector.Cursor // order := byAge(people), right before its only use
	// retyped are the type's mentions in the declarations of local variables, which become plain slices.
	retyped   []inspector.Cursor
	variables map[*types.Var]bool
}

// findUses accounts for every mention of the type.
func (s *sorter) findUses() (*uses, error) {
	u := &uses{variables: map[*types.Var]bool{}}
	for _, name := range s.Program.Uses(s.named.Obj()) {
		name = flow.Reference(s.Program.Info, name)
		if slices.ContainsFunc(s.methods, func(decl inspector.Cursor) bool { return syntax.Contains(decl.Node(), name.Node().Pos()) }) {
			if !isInReceiver(name) {
				return nil, s.otherUse(name)
			}
		} else if err := s.in(name.Node().Pos()).addUse(u, name); err != nil {
			return nil, err
		}
	}
	return u, nil
}

// checkSites puts the sites in order, and says why not unless each can be rewritten.
func (s *sorter) checkSites(u *uses) error {
	if len(u.sites) == 0 {
		return errors.New("the type is never sorted: " + s.named.Obj().Name())
	}
	slices.SortFunc(u.sites, func(a, b *Site) int {
		x, y := a.Call.Node().Pos(), b.Call.Node().Pos()
		return cmp.Or(strings.Compare(s.Program.File(x).Name, s.Program.File(y).Name), cmp.Compare(x, y))
	})
	var calls []inspector.Cursor
	for i, site := range u.sites {
		pos := site.Call.Node().Pos()
		if s.File(pos) != nil {
			calls = append(calls, site.Call)
		} else if len(s.others) > 0 || site.whole {
			return errors.New("the comparison would move to another package: it reads the sorter's other fields, at " + s.Where(site.Call.Node()))
		}
		if i > 0 && syntax.Contains(u.sites[i-1].Call.Node(), pos) {
			return fmt.Errorf("one sort is inside another: line %d", s.Line(site.Call.Node().Pos()))
		}
		if less.IsPostponed(site.Call) && len(s.others) > 0 {
			return errors.New("the sort happens later: less may then see other values")
		}
		if there := s.In(pos); !there.AtLeast(pos, "go1.21") {
			return errors.New("the file's Go version is too old: " + there.GoVersion(pos) + ", not go1.21")
		}
	}
	return initorder.CanMove(s, s.order.Decl, calls)
}

func isInReceiver(name inspector.Cursor) bool {
	for list := range name.Enclosing((*ast.FieldList)(nil)) {
		return list.ParentEdgeKind() == edge.FuncDecl_Recv
	}
	return false
}

func (s *sorter) otherUse(at inspector.Cursor) error {
	return fmt.Errorf("the type is used for more than sorting: %s at %s", s.named.Obj().Name(), s.Where(at.Node()))
}

func (s *sorter) addUse(u *uses, name inspector.Cursor) error {
	made, ok := s.valueMadeBy(name)
	if !ok {
		return s.addDeclaration(u, name)
	}
	if site, ok := SiteOf(s.Info, made); ok {
		u.sites = append(u.sites, site)
		return s.bind(site, name.Parent().Node())
	}
	slot := flow.SlotOf(s.Info, made, 0)
	if s.isGuard(made) {
		u.guards = append(u.guards, made.Parent())
		return nil
	}
	if site, ok := s.siteOfVariable(made); ok {
		u.sites, u.temporaries = append(u.sites, site), append(u.temporaries, made.Parent())
		return s.bind(site, name.Parent().Node())
	}
	if !slot.Inferred || slot.Var == nil || s.field != nil || !s.canRetype(name) || made.Node() != name.Parent().Node() {
		return s.otherUse(name)
	}
	u.retyped = append(u.retyped, name)
	return s.addVariable(u, slot.Var, name)
}

// valueMadeBy returns the conversion, literal, its address, or make that name is the type of.
func (s *sorter) valueMadeBy(name inspector.Cursor) (inspector.Cursor, bool) {
	made := name.Parent()
	switch name.ParentEdgeKind() {
	case edge.CallExpr_Fun:
	case edge.CompositeLit_Type:
		if addr, ok := made.Parent().Node().(*ast.UnaryExpr); ok && addr.Op == token.AND {
			made = made.Parent()
		}
	case edge.CallExpr_Args:
		return made, less.IsBuiltin(s.Info, made.Node().(*ast.CallExpr), "make")
	case edge.StarExpr_X: // (*T)(nil), for a guard
		conversion := syntax.Outer(made)
		return conversion.Parent(), conversion.ParentEdgeKind() == edge.CallExpr_Fun && s.isEmpty(conversion.Parent())
	default:
		return made, false
	}
	return made, true
}

// isGuard reports whether made is the value in var _ sort.Interface = byAge(nil).
func (s *sorter) isGuard(made inspector.Cursor) bool {
	spec, ok := made.Parent().Node().(*ast.ValueSpec)
	return ok && len(spec.Names) == 1 && spec.Names[0].Name == "_" && s.isEmpty(made)
}

// isEmpty reports whether the value at mentions no variable and calls no function.
func (s *sorter) isEmpty(at inspector.Cursor) bool {
	for id := range at.Preorder((*ast.Ident)(nil)) {
		switch s.Info.Uses[id.Node().(*ast.Ident)].(type) {
		case *types.Var, *types.Func:
			return false
		}
	}
	return true
}

// siteOfVariable returns the sort that follows a statement which only names the value at for it.
func (s *sorter) siteOfVariable(at inspector.Cursor) (*Site, bool) {
	assign, ok := at.Parent().Node().(*ast.AssignStmt)
	if !ok || assign.Tok != token.DEFINE || len(assign.Lhs) != 1 || at.Parent().ParentEdgeIndex() < 0 {
		return nil, false
	}
	uses := s.Uses(less.VariableOf(s.Info, assign.Lhs[0]))
	if len(uses) != 1 {
		return nil, false
	}
	site, ok := SiteOf(s.Info, uses[0])
	next, _ := at.Parent().NextSibling()
	return site, ok && site.Call.ParentEdgeKind() == edge.ExprStmt_X && site.Call.Parent() == next
}

// bind finds the slice and the other fields of the sorter that made makes.
func (s *sorter) bind(site *Site, made ast.Node) error {
	lit, isLiteral := made.(*ast.CompositeLit)
	if call, ok := made.(*ast.CallExpr); ok && s.Info.Types[call.Fun].IsType() {
		site.slice, site.whole = call.Args[0], s.field != nil
		if _, isSlice := less.SliceType(s.Info.TypeOf(site.slice)); site.whole || isSlice && s.hasElements(site.slice) {
			return nil
		}
	} else if isLiteral && s.field != nil {
		site.fields = s.fieldValues(lit)
		site.slice = site.fields[s.field]
		delete(site.fields, s.field)
		if site.slice != nil && s.hasElements(site.slice) {
			return nil
		}
	}
	return fmt.Errorf("the sorter is not made from a slice: line %d", s.Line(made.Pos()))
}

func (s *sorter) hasElements(e ast.Expr) bool {
	slice, ok := less.SliceType(s.Info.TypeOf(e))
	return ok && !s.Info.Types[e].IsNil() && types.Identical(slice.Elem(), s.order.Elem)
}

func (s *sorter) fieldValues(lit *ast.CompositeLit) map[*types.Var]ast.Expr {
	values := map[*types.Var]ast.Expr{}
	for i, e := range lit.Elts {
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			values[less.VariableOf(s.Info, pair.Key)] = pair.Value
		} else {
			values[s.named.Underlying().(*types.Struct).Field(i)] = e
		}
	}
	return values
}

// canRetype reports whether the value whose type is name can be a plain slice.
func (s *sorter) canRetype(name inspector.Cursor) bool {
	if name.ParentEdgeKind() != edge.CallExpr_Fun {
		return true
	}
	operand := name.Parent().Node().(*ast.CallExpr).Args[0]
	return !s.Info.Types[operand].IsNil() && types.Identical(s.Info.TypeOf(operand), s.named.Underlying())
}

// addDeclaration handles var list byAge.
func (s *sorter) addDeclaration(u *uses, name inspector.Cursor) error {
	if name.ParentEdgeKind() != edge.ValueSpec_Type || s.field != nil {
		return s.otherUse(name)
	}
	u.retyped = append(u.retyped, name)
	for _, id := range name.Parent().Node().(*ast.ValueSpec).Names {
		if err := s.addVariable(u, less.VariableOf(s.Info, id), name); err != nil {
			return err
		}
	}
	return nil
}

// addVariable checks that v, which has the sorter's type, needs its methods only to be sorted.
func (s *sorter) addVariable(u *uses, v *types.Var, name inspector.Cursor) error {
	if v == nil || v.Kind() != types.LocalVar {
		return s.otherUse(name)
	}
	if u.variables[v] {
		return nil
	}
	u.variables[v] = true
	for _, use := range s.Uses(v) {
		if site, ok := SiteOf(s.Info, use); ok {
			site.slice = use.Node().(ast.Expr)
			u.sites = append(u.sites, site)
		} else if !s.isPlainUse(use, v) {
			return s.otherUse(use)
		}
	}
	return nil
}

// isPlainUse reports whether the value at, which comes from v, is used as any slice could be.
func (s *sorter) isPlainUse(at inspector.Cursor, v *types.Var) bool {
	at = syntax.Outer(at)
	switch kind, i := at.ParentEdge(); kind {
	case edge.IndexExpr_X, edge.RangeStmt_X, edge.AssignStmt_Lhs, edge.BinaryExpr_X, edge.BinaryExpr_Y:
		return true
	case edge.SliceExpr_X:
		return s.isPlainUse(at.Parent(), v)
	case edge.CallExpr_Args:
		call := at.Parent().Node().(*ast.CallExpr)
		if less.IsBuiltin(s.Info, call, "append") {
			return i > 0 && call.Ellipsis.IsValid() || i == 0 && s.isPlainUse(at.Parent(), v)
		}
		if less.IsBuiltin(s.Info, call, "len") || less.IsBuiltin(s.Info, call, "cap") || less.IsBuiltin(s.Info, call, "copy") {
			return true
		}
	}
	slot := flow.SlotOf(s.Info, at, 0)
	return slot.Var == v || !slot.Inferred && slot.Type != nil && types.Identical(slot.Type, s.named.Underlying())
}
