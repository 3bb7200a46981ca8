package comparator

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// namesAnOrder matches the names that would mislead once the type cannot be sorted.
var namesAnOrder = regexp.MustCompile(`^by\p{Lu}|By\p{Lu}|(?i:sort|order)`)

// usesIfTypeStays finds the sorts of a type that is needed for the reason needed,
// and checks that nothing else can call its Less or Swap.
func (s *sorter) usesIfTypeStays(needed error) (*uses, error) {
	u := &uses{typeStays: true}
	sorted := s.sortedValues()
	if len(sorted) == 0 {
		if s.Settings.Why && s.whoSeesMethods(u) == nil { // the search only picks the reason
			return nil, s.neverSorted()
		}
		return nil, needed
	}
	if namesAnOrder.MatchString(s.named.Obj().Name()) || len(s.others) > 0 || s.isDocumentedAsSorter() {
		return nil, needed
	}
	for _, value := range sorted {
		site, _ := s.siteOf(value)
		if u.sites = append(u.sites, site); !s.bindValue(site, value.Node().(ast.Expr)) {
			return nil, needed
		}
	}
	if !s.findGuardsAndOtherUses(u) {
		return nil, needed
	}
	return u, s.whoSeesMethods(u)
}

// sortedValues returns the values of the type, or pointers to one, that are passed to a sort.
func (s *sorter) sortedValues() []inspector.Cursor {
	return slices.DeleteFunc(slices.Clone(sortArgumentsOf(s.Context)[s.named]), func(arg inspector.Cursor) bool {
		_, ok := s.siteOf(arg)
		return !ok
	})
}

// bindValue finds the slice of value, which has the sorter's type or points to it.
func (s *sorter) bindValue(site *site, value ast.Expr) bool {
	value = ast.Unparen(value)
	if _, isPointer := types.Unalias(s.Info.TypeOf(value)).(*types.Pointer); isPointer {
		if !s.keepsItsSlice(site) {
			return false
		}
		if addr, ok := value.(*ast.UnaryExpr); ok && addr.Op == token.AND {
			value = ast.Unparen(addr.X)
		} else if s.field == nil {
			return false
		}
	}
	if _, isLiteral := value.(*ast.CompositeLit); isLiteral {
		return false
	}
	if call, ok := value.(*ast.CallExpr); ok && s.Info.Types[call.Fun].IsType() {
		return s.field == nil && s.bind(site, call) == nil
	}
	site.slice, site.whole = value, s.field != nil
	return true
}

// keepsItsSlice reports whether a sorter behind a pointer holds one slice from the call to the end of the sort.
func (s *sorter) keepsItsSlice(site *site) bool {
	couldBeSwapped := typekind.AnyPart(s.less.elem, func(t types.Type) bool { return types.Identical(t.Underlying(), s.named.Underlying()) })
	return !couldBeSwapped && !isPostponed(site.call) && s.less.effects(place.Block(s.less.fn)).ReadOnly()
}

// findGuardsAndOtherUses notes the guards, and reports whether the type is still used without them and the sorts.
func (s *sorter) findGuardsAndOtherUses(u *uses) (used bool) {
	for _, name := range s.Uses(s.named.Obj()) {
		made, isMade := s.valueMadeBy(name)
		switch {
		case isInReceiver(name):
		case isMade && s.isGuard(made) && types.TypeString(flow.SlotOf(s.Info, made, 0).Type, nil) == "sort.Interface":
			u.guards = append(u.guards, made.Parent())
		case !slices.ContainsFunc(u.sites, func(site *site) bool { return site.call.Contains(name) }):
			used = true
		}
	}
	return used
}

// isDocumentedAsSorter reports whether the type's comments would no longer be true.
func (s *sorter) isDocumentedAsSorter() bool {
	return slices.ContainsFunc(commentsOn(s.spec), func(group *ast.CommentGroup) bool {
		text := group.Text()
		return strings.Contains(text, "sort.") || strings.Contains(text, "Less") || strings.Contains(strings.ToLower(text), "sort interface")
	})
}

// keepUsedLen takes Len off the methods to delete if the package calls it, and
// says why not unless Less and Swap are left to package sort.
func (s *sorter) keepUsedLen() error {
	for _, decl := range slices.Clone(s.methods) {
		name := decl.Node().(*ast.FuncDecl).Name
		switch {
		case len(s.Uses(s.Info.Defs[name])) == 0:
		case name.Name == "Len":
			s.methods = slices.DeleteFunc(s.methods, func(m inspector.Cursor) bool { return m == decl })
		default:
			return errors.New("the type is used for more than sorting: the package calls " + name.Name)
		}
	}
	return nil
}
