package throwaway

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/rule"
)

// An option and a listener can have the same types, such as func(*T), so names
// must help to tell them apart. A wrong guess only costs a finding.
var (
	optionInterface = regexp.MustCompile(`(^o|O)pt(ion)?s?$`)
	optionMethod    = regexp.MustCompile(`(?i)^(apply|config|set)`)
)

// isNoOption rules out the functional-options pattern, whose types are opaque on purpose.
func (s *Survey) isNoOption(t *Type) error {
	params := t.Signature().Params()
	if params.Len() != 1 || !isSettings(params.At(0).Type()) {
		return nil
	}
	sets := IsFunc(t.Named) || slices.ContainsFunc(s.Uses(params.At(0)), s.setsField)
	for _, u := range t.Uses {
		iface, ok := types.Unalias(u.Iface).(*types.Named)
		if ok && (optionInterface.MatchString(iface.Obj().Name()) || sets && s.passedAsOption(t, u, iface)) {
			return rule.NotTheSmell(fmt.Errorf("it is a functional option, since it implements %s; those are left alone on purpose", iface.Obj().Name()))
		}
	}
	return nil
}

func isSettings(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	_, ok := t.Underlying().(*types.Struct)
	return ok
}

// setsField reports whether a field of the value at, or an element of one, is assigned.
func (s *Survey) setsField(at inspector.Cursor) bool {
	if at.ParentEdgeKind() != edge.SelectorExpr_X {
		return false
	}
	for at.ParentEdgeKind() == edge.SelectorExpr_X || at.ParentEdgeKind() == edge.IndexExpr_X {
		at = at.Parent()
	}
	return place.ModeOf(s.Info, at).Writes()
}

// passedAsOption reports whether u is the result of a With function, or is made
// for a function that takes any number of iface.
func (s *Survey) passedAsOption(t *Type, u *Use, iface *types.Named) bool {
	slot := flow.SlotOf(s.Info, u.At, 0)
	if slot.Kind == flow.Result {
		if decl, ok := slot.At.Node().(*ast.FuncDecl); ok && strings.HasPrefix(strings.ToLower(decl.Name.Name), "with") {
			return true
		}
	} else if !optionMethod.MatchString(t.Decl.Name.Name) {
		return false
	}
	return slices.ContainsFunc(s.Uses(iface.Obj()), func(name inspector.Cursor) bool {
		return flow.Reference(s.Info, name).ParentEdgeKind() == edge.Ellipsis_Elt
	})
}
