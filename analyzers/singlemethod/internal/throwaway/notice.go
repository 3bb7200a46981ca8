package throwaway

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
)

// AdapterRisk says what may differ if t's values enter their interfaces as the
// adapter, which is nil if it has yet to be declared. It fails if something must.
func (s *Survey) AdapterRisk(t *Type, adapter types.Object) (string, error) {
	if err := forward.For(s.Context).IgnoresCaller(t.Method); err != nil {
		return "", err // The adapter's method would stand between it and its caller.
	}
	if err := s.GoesUnmissed(t); err != nil {
		return "", err
	}
	first := t.Risk
	for _, u := range t.Uses {
		if u.Iface == nil {
			continue
		}
		old := s.Info.TypeOf(u.At.Node().(ast.Expr))
		for _, seen := range s.Flows.Follow(u.At, 0) {
			risk, err := s.weigh(seen, old, adapter)
			if err != nil {
				return "", err
			}
			first = cmp.Or(first, risk)
		}
	}
	return first, nil
}

// weigh says what may differ where a value of type old, or of any type if that
// is nil, is observed once it is a func.
func (s *Survey) weigh(seen flow.Observation, old types.Type, adapter types.Object) (string, error) {
	at := fmt.Sprintf("%s at %s", seen.How, s.Where(seen.At))
	switch seen.Notice {
	case flow.Compared:
		return "", fmt.Errorf("a func is not comparable: the value is %s", at)
	case flow.Inspected, flow.Escaped:
		return "a func cannot be compared, printed or marshalled as the struct was, and the value is " + at, nil
	case flow.Asserted:
		if assertionDiffers(seen.Type, old, adapter) {
			return "a type assertion may come out differently: the value is " + at, nil
		}
	case flow.Probed:
		if lost := promotedMethod(old); lost != "" {
			return fmt.Sprintf("promoted methods such as %s are lost, and the value is %s", lost, at), nil
		}
	}
	return "", nil
}

func assertionDiffers(asserted, old types.Type, adapter types.Object) bool {
	if _, generic := types.Unalias(asserted).(*types.TypeParam); generic || old == nil {
		return true
	}
	iface, ok := asserted.Underlying().(*types.Interface)
	if !ok {
		return adapter != nil && flow.Same(asserted, adapter.Type())
	}
	if !types.Implements(old, iface) {
		return false
	}
	for method := range iface.Methods() {
		if _, path, _ := types.LookupFieldOrMethod(old, false, method.Pkg(), method.Name()); len(path) > 1 {
			return true
		}
	}
	return false
}

// promotedMethod returns the name of an exported method that t gets from an
// embedded field, or "". It prefers one that libraries often ask for.
func promotedMethod(t types.Type) string {
	if t == nil {
		return ""
	}
	found := ""
	for method := range types.NewMethodSet(t).Methods() {
		name := method.Obj().Name()
		sought := slices.Contains([]string{"Close", "Flush", "ReadFrom", "WriteString", "WriteTo"}, name)
		if len(method.Index()) > 1 && method.Obj().Exported() && (found == "" || sought) {
			found = name
		}
	}
	return found
}
