package singlemethod

import (
	"errors"
	"fmt"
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
func (s *survey) findUses(t *carrier) error {
	for _, ctor := range t.constructors {
		if err := s.followConstructor(t, ctor); err != nil {
			return err
		}
	}
	for _, made := range t.sites {
		if made.site = made; made.returned {
			continue
		}
		if err := s.followValue(t, made.at, &made.origin); err != nil {
			return err
		}
	}
	if len(t.uses) == 0 {
		return errors.New("its method is never used")
	}
	return nil
}

func (s *survey) followConstructor(t *carrier, ctor *constructor) error {
	name := ctor.decl.Node().(*ast.FuncDecl).Name
	t.retyped = append(t.retyped, name.Name)
	for at := range ctor.decl.Preorder((*ast.ReturnStmt)(nil)) {
		if syntax.EnclosingFunc(at) != ctor.decl {
			continue
		}
		result := ast.Unparen(at.Node().(*ast.ReturnStmt).Results[0])
		i := slices.IndexFunc(t.sites, func(made *site) bool { return made.at.Node() == result })
		if i < 0 {
			return fmt.Errorf("it is used outside literals: %s", s.where(result))
		}
		t.sites[i].returned = true
	}
	for _, ref := range s.Uses(s.Info.Defs[name]) {
		call, ok := flow.CallOf(flow.Reference(s.Info, ref))
		if !ok {
			return fmt.Errorf("it is used outside literals: %s", s.where(ref.Node()))
		}
		if err := s.followValue(t, call, &ctor.origin); err != nil {
			return err
		}
	}
	return nil
}

// followValue accounts for the new value at, and for the variable that it may initialise.
func (s *survey) followValue(t *carrier, at inspector.Cursor, from *origin) error {
	made, slot := from.site, flow.SlotOf(s.Info, at, 0)
	if made != nil && made.declares != nil {
		slot = flow.Slot{Kind: flow.Variable, Var: s.Info.Defs[made.declares].(*types.Var), Inferred: true}
	}
	if slot.Kind != flow.Variable || !slot.Inferred {
		return s.addUse(t, at, from)
	}
	h := &holder{Var: slot.Var, origin: from, value: at}
	switch {
	case place.IsLocal(h.Var):
		t.holders = append(t.holders, h)
		if made != nil {
			made.holder = h
		}
	case s.Importable(h.Var):
		return fmt.Errorf("importers can see the type: %s", h.Name())
	default:
		t.retyped = append(t.retyped, h.Name())
	}
	return s.followHolder(t, h)
}

// followHolder accounts for every use of a variable that a value initialises.
func (s *survey) followHolder(t *carrier, h *holder) error {
	known := len(t.uses)
	for _, name := range s.Uses(h.Var) {
		if address, ok := addressOf(name); ok && !typekind.IsPointer(h.Type()) {
			name = address
		}
		if err := s.addUse(t, name, h.origin); err != nil {
			return err
		}
	}
	if h.uses = t.uses[known:]; len(h.uses) == 0 {
		return fmt.Errorf("it is used as a struct: %s", h.Name())
	}
	return nil
}

func (s *survey) addUse(t *carrier, at inspector.Cursor, from *origin) error {
	u := &use{at: at, origin: from}
	if sel, ok := u.selector().Node().(*ast.SelectorExpr); ok && sel.Sel.Name == t.decl.Name.Name {
		t.uses = append(t.uses, u)
		return nil
	}
	u.iface = flow.SlotOf(s.Info, at, 0).Type
	if u.iface == nil || !types.IsInterface(u.iface) {
		return fmt.Errorf("it is used as a struct: %s", s.where(at.Node()))
	}
	switch method := flow.OnlyMethod(u.iface); {
	case u.iface.Underlying().(*types.Interface).NumMethods() == 0:
		return fmt.Errorf("it is passed as any: %s", s.where(at.Node()))
	case method == nil || method.Name() != t.decl.Name.Name:
		return fmt.Errorf("it needs the methods that it embeds: %s", s.typeString(u.iface))
	}
	from.iface = u.iface
	if made := u.site(); made != nil {
		made.converted = true
	}
	t.uses = append(t.uses, u)
	return nil
}

// conversion returns the first use that converts t to an interface, or nil.
func (t *carrier) conversion() *use {
	if i := slices.IndexFunc(t.uses, func(u *use) bool { return u.iface != nil }); i >= 0 {
		return t.uses[i]
	}
	return nil
}

// typeString names t for a message.
func (s *survey) typeString(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == s.Types {
			return ""
		}
		return pkg.Name()
	})
}
