package throwaway

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

// localGraph returns the facts of the one package in view.
func (s *Survey) localGraph() *typeuse.Graph {
	if s.graph == nil {
		uses := typeuse.Of(s.Context)
		s.graph = typeuse.NewGraph(&uses.Code, &uses.Tests)
	}
	return s.graph
}

// notices returns the places in view that may notice what a value of iface holds.
func (s *Survey) notices(iface types.Type) []typeuse.Notice {
	if module := s.Context.Module; module != nil {
		if all, ok := module.Notices[typeuse.InterfaceName(iface)]; ok {
			return all
		}
		return []typeuse.Notice{{Kind: typeuse.Erased, Hold: typeuse.Itself, How: "out of sight", Where: "another package"}}
	}
	return s.localGraph().Notices(typeuse.InterfaceName(iface), typeuse.Everything)
}

// LeavesPackage reports whether the importers of the package at pos may get hold of values of iface.
func (s *Survey) LeavesPackage(iface types.Type, pos token.Pos) bool {
	pkg := s.At(pos)
	if s.Context.Module != nil || pkg.IsCommand() || s.IsTest(pos) {
		return false
	}
	api := map[typeuse.Name]bool{}
	for obj := range typeuse.APIOf(pkg) {
		api[typeuse.NameOf(obj)] = true
	}
	for holder := range s.localGraph().Holders(typeuse.InterfaceName(iface), typeuse.Everything) {
		if api[holder] || holder.Package() != pkg.Types.Path() && !strings.Contains(string(holder), "#") {
			return true
		}
	}
	return false
}

// describe says what happens at a notice of iface.
func (s *Survey) describe(n typeuse.Notice, iface types.Type) string {
	where := n.Where
	if n.In != "" && n.In != s.Context.Types.Path() {
		where = path.Base(n.In) + "/" + where
	}
	what := "a value of " + s.TypeString(iface)
	switch holder := strings.TrimPrefix(n.Of.Short(), "local "); {
	case strings.Contains(holder, "#"):
		generic, _, _ := strings.Cut(holder, "#")
		what += ", as a type argument of " + generic + ","
	case n.Of != "" && n.Of != typeuse.InterfaceName(iface):
		what = fmt.Sprintf("%s, which may hold %s,", holder, what)
	case n.Hold < typeuse.Itself:
		what = "something that holds " + what
	}
	return fmt.Sprintf("%s is %s at %s", what, n.How, where)
}

const unlikeStruct = "a func cannot be compared, printed or marshalled as a struct can, and "

// weigh says what may differ at a notice once values of iface hold funcs, or fails if something must.
func (s *Survey) weigh(n typeuse.Notice, iface types.Type) (string, error) {
	if n.Kind == typeuse.Compared {
		return "", fmt.Errorf("it has to stay, since a func cannot be compared, and %s", s.describe(n, iface))
	}
	if n.Kind == typeuse.Asserted {
		return "a type assertion may come out differently: " + s.describe(n, iface), nil
	}
	return unlikeStruct + s.describe(n, iface), nil
}

// AdapterRisk says what may differ if t's values enter their interfaces as the
// adapter, which is nil if it has yet to be declared. It fails if something must.
func (s *Survey) AdapterRisk(t *Type, adapter types.Object) (string, error) {
	if err := forward.For(s.At(t.Decl.Pos())).IgnoresCaller(t.Method); err != nil {
		return "", err // The adapter's method would stand between it and its caller.
	}
	if err := s.GoesUnmissed(t); err != nil {
		return "", err
	}
	first := t.Risk
	promoted := promotedMethods(t.Named)
	if i := slices.IndexFunc(t.Uses, s.isOnlyCalled); i >= 0 && len(promoted) > 0 {
		first = cmp.Or(first, fmt.Sprintf("the methods that it embeds, such as %s, are lost, and the call at %s may ask for them", promoted[0], s.Where(t.Uses[i].At.Node())))
	}
	for _, iface := range s.Entered(t) {
		for _, n := range s.notices(iface) {
			if s.cannotTell(n, iface, adapter) && !slices.ContainsFunc(n.Methods, func(name string) bool { return slices.Contains(promoted, name) }) {
				continue
			}
			risk, err := s.weigh(n, iface)
			if err != nil {
				return "", err
			}
			first = cmp.Or(first, risk)
		}
		first = cmp.Or(first, s.riskOutOfView(t, iface))
	}
	return first, nil
}

// cannotTell reports whether the code at n treats the adapter as it did a struct.
func (s *Survey) cannotTell(n typeuse.Notice, iface types.Type, adapter types.Object) bool {
	switch n.Kind {
	case typeuse.Measured:
		return true
	case typeuse.Asserted:
		return !strings.Contains(string(n.Target), "#") && (adapter == nil || n.Target != typeuse.NameOf(adapter))
	}
	// Any http.Handler may be a func already, which its holders have had to allow for.
	return slices.Contains(stdlib.Replaceable, string(typeuse.InterfaceName(iface))) && n.Of != typeuse.InterfaceName(iface) && n.In != s.Context.Types.Path()
}

// Entered returns the interfaces as which t's values go on. It leaves out a value
// that is made for a standard function which only calls it, as in io.ReadAll(T{}).
func (s *Survey) Entered(t *Type) (all []types.Type) {
	for _, u := range t.Uses {
		if u.Iface != nil && !s.isOnlyCalled(u) && !slices.ContainsFunc(all, func(iface types.Type) bool { return flow.Same(iface, u.Iface) }) {
			all = append(all, u.Iface)
		}
	}
	return all
}

func (s *Survey) isOnlyCalled(u *Use) bool {
	slot := flow.SlotOf(s.Info, u.At, 0)
	if slot.Kind != flow.Argument {
		return false
	}
	fn, ok := typeutil.Callee(s.Info, slot.At.Node().(*ast.CallExpr)).(*types.Func)
	return ok && stdlib.OnlyCallsMethods(fn)
}

// riskOutOfView says what code that has no facts in view may do with a func in an iface.
func (s *Survey) riskOutOfView(t *Type, iface types.Type) string {
	named, ok := types.Unalias(iface).(*types.Named)
	switch {
	case !ok:
		return "" // The conversions to it and from it are all in view.
	case s.ComesWithAdapter(named):
		return s.riskBelow(iface)
	case s.At(named.Obj().Pos()) != nil && !s.Context.Public(named.Obj()):
		return ""
	case s.At(named.Obj().Pos()) == nil && s.IsOfModule(t, named) && s.Context.View == rule.FirstPass:
		return "" // The second pass decides.
	}
	return fmt.Sprintf("%sother modules may do so with values of %s", unlikeStruct, s.TypeString(iface))
}

// riskBelow asks the summaries of the imports about a standard interface, unless the whole module is in view.
func (s *Survey) riskBelow(iface types.Type) string {
	if s.Context.Module == nil {
		for _, imported := range s.Context.Types.Imports() {
			if slices.Contains(typeuse.InspectedBy(s.Context.Package, imported.Path()), string(typeuse.InterfaceName(iface))) {
				return fmt.Sprintf("package %s, or one that it imports, compares or prints values of %s", imported.Name(), s.TypeString(iface))
			}
		}
	}
	return ""
}

// IsOfModule reports whether one of the user's modules declares iface, as far as the package of t can tell.
func (s *Survey) IsOfModule(t *Type, iface *types.Named) bool {
	return s.At(iface.Obj().Pos()) != nil || s.At(t.Spec.Pos()).Imported(iface.Obj().Pkg()) != nil
}

// StubRisk says what may differ if a value of the standard library, which can be
// compared and has no method that matters but t's, stands for each of t.
func (s *Survey) StubRisk(t *Type) string {
	for _, iface := range s.Entered(t) {
		for _, n := range s.notices(iface) {
			if n.Of == typeuse.InterfaceName(iface) && n.Hold >= typeuse.Referenced && n.Kind != typeuse.Asserted && n.Kind != typeuse.Boxed {
				return "the value would have another type, and " + s.describe(n, iface)
			}
		}
		if risk := s.riskBelow(iface); risk != "" {
			return risk
		}
	}
	return t.Risk
}

// promotedMethods returns the names of the methods that t gets from its embedded fields.
func promotedMethods(t *types.Named) (names []string) {
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if len(method.Index()) > 1 {
			names = append(names, method.Obj().Name())
		}
	}
	return names
}
