package rewrite

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/flow"
)

// nameVariables names the variables of fresh after their fields, and checks that they can be declared
// before the site's statement. That must start by evaluating the site, and only return or name it.
func (w *writer) nameVariables(t *throwaway.Type, made *throwaway.Site, fresh []*binding) error {
	if len(fresh) == 0 {
		return nil
	}
	stmt := statementOf(made)
	var first ast.Expr
	switch n := stmt.Node().(type) {
	case *ast.ReturnStmt:
		first = n.Results[0]
	case *ast.AssignStmt:
		if made.Holder != nil && len(n.Lhs) == 1 {
			first = n.Rhs[0]
		}
	}
	pos := stmt.Node().Pos()
	if first == nil || !throwaway.Within(made.At.Node(), first) || stmt.ParentEdgeKind() != edge.BlockStmt_List || len(fresh) > 2 || w.Vars(pos).JumpsAround(pos) {
		return readsWorse("its fields would need variables at %s", w.Where(made.At.Node()))
	}
	for i, b := range fresh {
		b.name = unexported(b.Name())
		_, isCopy := ast.Unparen(b.value).(*ast.Ident)
		if isCopy && w.Info.Types[b.value].Value == nil || w.isChained(b) || !token.IsIdentifier(b.name) || w.namesIn(t)[b.name] ||
			made.Holder != nil && made.Holder.Name() == b.name || !w.isFree(b.name, stmt.Node(), nil) || !w.reserve(made.At, b.name) {
			return readsWorse("the field %s would need a copy or another name", b.Name())
		}
		if err := w.canSpell(b, pos); err != nil {
			return err
		}
		if b.value != nil && slices.ContainsFunc(fresh[i+1:], func(next *binding) bool { return next.value != nil && w.ReadsTooEarly(b.value, next.value) }) {
			return fmt.Errorf("the fields would be evaluated in another order: %s", w.Where(b.value))
		}
	}
	if len(fresh) == 2 && fresh[0].name == fresh[1].name {
		return readsWorse("the field %s would need a copy or another name", fresh[1].Name())
	}
	return nil
}

// canSpell checks that the declaration of b can be written at pos.
func (w *writer) canSpell(b *binding, pos token.Pos) error {
	trial := w.newFix(pos)
	if w.needsType(b) {
		trial.Type(pos, b.typ)
	}
	if b.value != nil {
		trial.MoveNode(b.value, pos, nil)
	}
	return trial.Err()
}

// A binding is what stands for a field in a closure.
type binding struct {
	*throwaway.Field
	typ      types.Type
	value    ast.Expr // nil for the zero value
	name     string   // of a variable; empty if the value is a constant that is written out
	anyType  bool     // the variable may have the type of the value instead
	declared bool     // the variable is new, and declared before the site's statement
}

// bind decides what stands for each field, in the order of evaluation.
func (w *writer) bind(t *throwaway.Type, made *throwaway.Site) []*binding {
	var bindings []*binding
	for i, f := range t.Fields {
		b := &binding{Field: f, typ: w.fieldType(t, made, i), value: made.Values[i]}
		b.anyType = w.onlyMethodsCalled(t, b)
		if v := w.capturable(t, made, b); v != nil {
			b.name = v.Name()
		} else {
			b.declared = !w.canWriteOut(t, b)
		}
		bindings = append(bindings, b)
	}
	position := func(b *binding) token.Pos {
		if b.value == nil {
			return made.At.Node().End()
		}
		return b.value.Pos()
	}
	slices.SortStableFunc(bindings, func(a, b *binding) int { return cmp.Compare(position(a), position(b)) })
	return bindings
}

// capturable returns the variable that gives a field its value, if the closure can use it for the field.
func (w *writer) capturable(t *throwaway.Type, made *throwaway.Site, b *binding) *types.Var {
	name, _ := ast.Unparen(b.value).(*ast.Ident)
	v, ok := w.Info.Uses[name].(*types.Var)
	if !ok || !w.Vars(name.Pos()).Settled(v, made.At.Node().Pos()) || b.Mutated && !w.spentOn(made, v) {
		return nil
	}
	if !b.anyType && !types.Identical(v.Type(), b.typ) {
		return nil
	}
	if slices.ContainsFunc(b.Refs, func(ref inspector.Cursor) bool { return w.hiddenInMethod(t, ref.Node(), v.Name()) }) {
		return nil
	}
	return v
}

// spentOn reports whether the site is the only use of v, and runs at most once for each v.
func (w *writer) spentOn(made *throwaway.Site, v *types.Var) bool {
	for at := range made.At.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		if loop, ok := at.Node().(*ast.ForStmt); v.Pos() < at.Node().Pos() || ok && v.Pos() < loop.Body.Pos() {
			return false
		}
	}
	return len(w.Uses(v)) == 1 && !w.Vars(v.Pos()).JumpsAround(v.Pos())
}

// onlyMethodsCalled reports whether b is an interface that serves only to call
// its methods, for which a value of any type that implements it will do.
func (w *writer) onlyMethodsCalled(t *throwaway.Type, b *binding) bool {
	retyped := w.Target.funcType != nil && flow.Same(b.typ, w.Target.funcType.Named)
	if !types.IsInterface(b.typ) || b.Mutated || retyped || slices.ContainsFunc(b.Refs, isNotReceiver) {
		return false
	}
	// Unlike a call through an interface, that of a known method counts for the order of initialisation.
	return !w.reachedAtStart(t)
}

func isNotReceiver(at inspector.Cursor) bool {
	return at.ParentEdgeKind() != edge.SelectorExpr_X || isNotCalled(at.Parent())
}

// isChained reports whether b's value looks like another throwaway type. A chain of
// them reads best as calls, as in logging(auth(next)).
func (w *writer) isChained(b *binding) bool {
	value := ast.Unparen(b.value)
	if address, ok := value.(*ast.UnaryExpr); ok {
		value = address.X
	}
	if _, ok := value.(*ast.CompositeLit); !ok {
		return false
	}
	named := namedType(w.Info.TypeOf(value))
	return named != nil && named.Obj().Pkg() == w.At(value.Pos()).Types && !named.Obj().Exported() && named.NumMethods() == 1
}

// substitute rewrites the references to fields and type parameters.
func (w *writer) substitute(t *throwaway.Type, made *throwaway.Site, bindings []*binding) {
	for _, b := range bindings {
		text := b.name
		if text == "" {
			text = w.Text(b.value)
		}
		for _, ref := range b.Refs {
			w.addText(ref.Node(), text)
		}
	}
	for i := range t.Named.TypeParams().Len() {
		arg := w.Info.TypeOf(made.TypeExpr).(*types.Named).TypeArgs().At(i)
		for _, name := range w.Uses(t.Signature().RecvTypeParams().At(i).Obj()) {
			w.add(name.Node(), func(to destination) string { return w.fix.Type(to.pos, arg) })
		}
	}
}

// declarations returns the fields that get new variables, and the lines that declare those.
func (w *writer) declarations(fresh []*binding, to destination) ([]*throwaway.Field, string) {
	var fields []*throwaway.Field
	var lines []string
	for _, b := range fresh {
		fields, lines = append(fields, b.Field), append(lines, w.declaration(b, to))
	}
	return fields, withComments(fields, lines)
}

func (w *writer) declaration(b *binding, to destination) string {
	switch {
	case b.value == nil || w.Info.Types[b.value].IsNil():
		return fmt.Sprintf("var %s %s", b.name, w.fix.Type(to.pos, b.typ))
	case w.needsType(b):
		return fmt.Sprintf("var %s %s = %s", b.name, w.fix.Type(to.pos, b.typ), w.renderNode(b.value, to))
	}
	return fmt.Sprintf("%s := %s", b.name, w.renderNode(b.value, to))
}

// needsType reports whether the declaration of b's variable must spell out its type.
func (w *writer) needsType(b *binding) bool {
	return b.value == nil || w.Info.Types[b.value].IsNil() || !b.anyType && !types.Identical(w.OwnType(b.value), b.typ)
}
