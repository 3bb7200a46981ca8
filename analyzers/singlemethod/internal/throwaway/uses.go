package throwaway

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// findUses follows each value to its uses.
func (s *Survey) findUses(t *Type) error {
	for _, ctor := range t.Constructors {
		if err := s.followConstructor(t, ctor); err != nil {
			return err
		}
	}
	for _, made := range t.Sites {
		if made.Site = made; made.Returned {
			continue
		}
		if err := s.followValue(t, made.At, &made.Origin); err != nil {
			return err
		}
	}
	return nil
}

func (s *Survey) followConstructor(t *Type, ctor *Constructor) error {
	name := ctor.decl.Node().(*ast.FuncDecl).Name
	t.Names = append(t.Names, name.Name)
	s.expose(t, s.Info.Defs[name])
	for at := range ctor.decl.Preorder((*ast.ReturnStmt)(nil)) {
		if syntax.EnclosingFunc(at) != ctor.decl {
			continue
		}
		result := ast.Unparen(at.Node().(*ast.ReturnStmt).Results[0])
		i := slices.IndexFunc(t.Sites, func(made *Site) bool { return made.At.Node() == result })
		if i < 0 {
			return s.neededAt(result, "returns a value that is not made on the spot")
		}
		t.Sites[i].Returned = true
	}
	for _, ref := range s.Uses(s.Info.Defs[name]) {
		call, ok := flow.CallOf(flow.Reference(s.Info, ref))
		if !ok {
			return s.neededAt(ref.Node(), "passes its constructor on as a value")
		}
		if err := s.followValue(t, call, &ctor.Origin); err != nil {
			return err
		}
	}
	return nil
}

// followValue accounts for the new value at, and for the variable that it may initialise.
func (s *Survey) followValue(t *Type, at inspector.Cursor, from *Origin) error {
	made, slot := from.Site, flow.SlotOf(s.Info, at, 0)
	if made != nil && made.Declares != nil {
		slot = flow.Slot{Kind: flow.Variable, Var: s.Info.Defs[made.Declares].(*types.Var), Inferred: true}
	}
	if slot.Kind != flow.Variable || !slot.Inferred {
		return s.addUse(t, at, from)
	}
	h := &Holder{Var: slot.Var, Origin: from, Value: at}
	switch {
	case place.IsLocal(h.Var):
		t.Holders = append(t.Holders, h)
		if made != nil {
			made.Holder = h
		}
	default:
		t.Names = append(t.Names, h.Name())
		s.expose(t, h.Var)
	}
	return s.followHolder(t, h)
}

// followHolder accounts for every use of a variable that a value initialises.
func (s *Survey) followHolder(t *Type, h *Holder) error {
	known := len(t.Uses)
	for _, name := range s.Uses(h.Var) {
		name = flow.Reference(s.Info, name)
		if address, ok := addressOf(name); ok && !typekind.IsPointer(h.Type()) {
			name = address
		}
		if err := s.addUse(t, name, h.Origin); err != nil {
			return err
		}
	}
	if h.Uses = t.Uses[known:]; len(h.Uses) == 0 && !s.Importable(h.Var) {
		return s.neededAt(h.Value.Node(), "keeps a value that is never used")
	}
	return nil
}

func (s *Survey) addUse(t *Type, at inspector.Cursor, from *Origin) error {
	u := &Use{At: at, Origin: from}
	if sel, ok := u.Selector().Node().(*ast.SelectorExpr); ok && sel.Sel.Name == t.Decl.Name.Name {
		t.Uses = append(t.Uses, u)
		return nil
	}
	u.Iface = flow.SlotOf(s.Info, at, 0).Type
	if u.Iface == nil || !types.IsInterface(u.Iface) {
		return s.neededAt(at.Node(), "copies the struct or uses its fields")
	}
	switch method := flow.OnlyMethod(u.Iface); {
	case u.Iface.Underlying().(*types.Interface).NumMethods() == 0:
		return s.neededAt(at.Node(), "passes it as an any")
	case method == nil || method.Name() != t.Decl.Name.Name:
		return s.neededAt(at.Node(), "needs the methods that it embeds, to pass it as a "+s.TypeString(u.Iface))
	}
	from.Iface = u.Iface
	if made := u.OwnSite(); made != nil {
		made.Converted = true
	}
	t.Uses = append(t.Uses, u)
	return nil
}

// Conversion returns the first use that converts t to an interface, or nil.
func (t *Type) Conversion() *Use {
	if i := slices.IndexFunc(t.Uses, func(u *Use) bool { return u.Iface != nil }); i >= 0 {
		return t.Uses[i]
	}
	return nil
}

// Adapted returns the signature of the interface method that t implements.
func (t *Type) Adapted() *types.Signature {
	return flow.OnlyMethod(t.Conversion().Iface).Signature()
}

// WrapsFunc reports whether t's method only calls its one field, as an adapter calls itself.
func (s *Survey) WrapsFunc(t *Type) bool {
	call := flow.OnlyCall(t.Decl.Body)
	if call == nil || len(t.Fields) != 1 || len(t.Fields[0].Refs) != 1 || t.Fields[0].Mutated {
		return false
	}
	return t.Fields[0].Refs[0].Node() == call.Fun && flow.PassesOn(s.Info, t.Signature(), call, call.Args) &&
		types.Identical(s.Info.TypeOf(call.Fun).Underlying(), t.Signature())
}
