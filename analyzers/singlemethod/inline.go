package singlemethod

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

	"github.com/funclint/funclint/internal/proof/flow"
)

// A binding is what stands for a field in a closure.
type binding struct {
	*field
	typ      types.Type
	value    ast.Expr // nil for the zero value
	name     string   // of a variable; empty if the value is a constant that is written out
	anyType  bool     // the variable may have the type of the value instead
	declared bool     // the variable is new, and declared before the site's statement
}

// inlined writes the method as a function literal at its only site.
func (w *writer) inlined(t *carrier, made *site) (form, error) {
	if err := w.canMove(t, made); err != nil {
		return form{}, err
	}
	bindings := w.bind(t, made)
	fresh := slices.DeleteFunc(slices.Clone(bindings), func(b *binding) bool { return !b.declared })
	stmt, err := w.canDeclareBefore(made, fresh)
	if err != nil {
		return form{}, err
	}
	crowded := w.Lines(t.decl) > longMethod || len(fresh) > 2 || slices.ContainsFunc(fresh, w.isChained) ||
		w.Lines(t.decl) > 1 && needsOneLine(made.at)
	if crowded && len(made.accesses)+len(t.recursions) == 0 && !w.isLastResult(made) {
		return form{}, errors.New("it would read worse: the closure would crowd its function")
	}
	for _, b := range fresh {
		b.name = w.variableName(t, made, b.field, stmt.Node(), bindings)
	}
	w.substitute(t, made, bindings)
	return form{
		value: func(_ *site, to place) string {
			return "func" + w.render(t.decl.Type.Params.Pos(), t.decl.End(), place{to.pos, []ast.Node{t.decl}})
		},
		finish: func() {
			w.deleteMethod(t, w.declareBefore(stmt, fresh))
		},
	}, nil
}

// isChained reports whether b's value looks like another carrier. A chain of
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
	return named != nil && named.Obj().Pkg() == w.Types && !named.Obj().Exported() && named.NumMethods() == 1
}

// needsOneLine reports whether the expression at is in the header of a statement
// or in an assignment of several values, which a tall closure would tear apart.
func needsOneLine(at inspector.Cursor) bool {
	for ; ; at = at.Parent() {
		switch parent := at.Parent().Node().(type) {
		case *ast.AssignStmt:
			if len(parent.Rhs) > 1 {
				return true
			}
		case *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt:
			return true
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.CompositeLit, *ast.File:
			return false
		}
	}
}

// isLastResult reports whether the site is what its function ends by returning.
func (s *survey) isLastResult(made *site) bool {
	stmt := made.at.Parent()
	if made.holder != nil {
		if ret, ok := s.returnOf(made.holder); ok {
			stmt = ret
		}
	}
	_, returns := stmt.Node().(*ast.ReturnStmt)
	_, hasNext := stmt.NextSibling()
	return returns && !hasNext && stmt.Parent().ParentEdgeKind() == edge.FuncDecl_Body
}

// canMove checks that the method means at the site what it means where it is.
func (w *writer) canMove(t *carrier, made *site) error {
	pos := made.at.Node().Pos()
	if w.nested[t.decl] || w.nested[made.at.Node()] {
		return errors.New("the rewrite is nested in itself")
	}
	if !w.importsAgree(t, pos) {
		return errors.New("a name means something else there: an import")
	}
	if err := w.canInstantiate(t, made); err != nil {
		return err
	}
	trial := w.NewFix()
	trial.Move(t.decl.Type.Params.Pos(), t.decl.End(), pos, nil, t.decl)
	return trial.Err()
}

// importsAgree reports whether the packages that the method names can have the same names at pos.
func (s *survey) importsAgree(t *carrier, pos token.Pos) bool {
	for at := range t.method.Preorder((*ast.Ident)(nil)) {
		if name, ok := s.Info.Uses[at.Node().(*ast.Ident)].(*types.PkgName); ok {
			there := s.Lookup(pos, name.Name())
			if other, ok := there.(*types.PkgName); there != nil && (!ok || other.Imported() != name.Imported()) {
				return false
			}
		}
	}
	return true
}

// canInstantiate checks that the site's type arguments can replace the method's type parameters.
func (w *writer) canInstantiate(t *carrier, made *site) error {
	if !t.generic() {
		return nil
	}
	args := w.Info.TypeOf(made.typeExpr).(*types.Named).TypeArgs()
	for i := range args.Len() {
		_, stillGeneric := args.At(i).(*types.TypeParam)
		for _, name := range w.Uses(t.signature().RecvTypeParams().At(i).Obj()) {
			switch name.ParentEdgeKind() {
			case edge.CallExpr_Fun, edge.CaseClause_List, edge.SelectorExpr_X, edge.TypeAssertExpr_Type:
				if !stillGeneric {
					return fmt.Errorf("the method needs its type parameter: %s", w.where(name.Node()))
				}
			}
			for n := range ast.Preorder(made.typeExpr) {
				if id, ok := n.(*ast.Ident); ok && w.hiddenInMethod(t, name.Node(), id.Name) {
					return fmt.Errorf("a name means something else there: %s", id.Name)
				}
			}
		}
	}
	return nil
}

// hiddenInMethod reports whether a parameter or local of the method is called name at the node at.
func (s *survey) hiddenInMethod(t *carrier, at ast.Node, name string) bool {
	obj := s.Lookup(at.Pos(), name)
	return obj != nil && obj.Pkg() == s.Types && t.decl.Name.Pos() < obj.Pos() && obj.Pos() < t.decl.End()
}

// bind decides what stands for each field that is read, in the order of evaluation.
func (w *writer) bind(t *carrier, made *site) []*binding {
	var bindings []*binding
	for i, f := range t.fields {
		if !f.read {
			continue
		}
		b := &binding{field: f, typ: w.fieldType(t, made, i), value: made.values[i]}
		b.anyType = len(made.accesses[f]) == 0 && w.onlyMethodsCalled(t, b)
		if v := w.capturable(t, made, b); v != nil {
			b.name = v.Name()
		} else {
			b.declared = len(made.accesses[f]) > 0 || !w.canWriteOut(t, b)
		}
		bindings = append(bindings, b)
	}
	position := func(b *binding) token.Pos {
		if b.value == nil {
			return made.at.Node().End()
		}
		return b.value.Pos()
	}
	slices.SortStableFunc(bindings, func(a, b *binding) int { return cmp.Compare(position(a), position(b)) })
	return bindings
}

// capturable returns the variable that gives a field its value, if the closure can use it for the field.
func (w *writer) capturable(t *carrier, made *site, b *binding) *types.Var {
	name, _ := ast.Unparen(b.value).(*ast.Ident)
	v, ok := w.Info.Uses[name].(*types.Var)
	if !ok || !w.vars.Settled(v, made.at.Node().Pos()) || b.mutated && !w.spentOn(made, v) {
		return nil
	}
	if !b.anyType && !types.Identical(v.Type(), b.typ) {
		return nil
	}
	if slices.ContainsFunc(b.refs, func(ref inspector.Cursor) bool { return w.hiddenInMethod(t, ref.Node(), v.Name()) }) ||
		slices.ContainsFunc(made.accesses[b.field], func(n ast.Node) bool { return w.Lookup(n.Pos(), v.Name()) != v }) {
		return nil
	}
	return v
}

// spentOn reports whether the site is the only use of v, and runs at most once for each v.
func (w *writer) spentOn(made *site, v *types.Var) bool {
	for at := range made.at.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		if loop, ok := at.Node().(*ast.ForStmt); v.Pos() < at.Node().Pos() || ok && v.Pos() < loop.Body.Pos() {
			return false
		}
	}
	return len(w.Uses(v)) == 1 && !w.vars.Jumps(v.Pos())
}

// onlyMethodsCalled reports whether b is an interface that serves only to call
// its methods, for which a value of any type that implements it will do.
func (w *writer) onlyMethodsCalled(t *carrier, b *binding) bool {
	retyped := w.target.funcType != nil && flow.Same(b.typ, w.target.funcType.named)
	if !types.IsInterface(b.typ) || b.mutated || retyped || slices.ContainsFunc(b.refs, isNotReceiver) {
		return false
	}
	// Unlike a call through an interface, that of a known method counts for the order of initialisation.
	_, atInit := w.firstInitialiser(t)
	return !atInit
}

func isNotReceiver(at inspector.Cursor) bool {
	return at.ParentEdgeKind() != edge.SelectorExpr_X || isNotCalled(at.Parent())
}

// substitute rewrites the references to fields and type parameters.
func (w *writer) substitute(t *carrier, made *site, bindings []*binding) {
	for _, b := range bindings {
		text := b.name
		if text == "" {
			text = w.Text(b.value)
		}
		for _, ref := range b.refs {
			w.addText(ref.Node(), text)
		}
		for _, access := range made.accesses[b.field] {
			w.addText(access, b.name)
		}
	}
	for i := range t.named.TypeParams().Len() {
		arg := w.Info.TypeOf(made.typeExpr).(*types.Named).TypeArgs().At(i)
		for _, name := range w.Uses(t.signature().RecvTypeParams().At(i).Obj()) {
			w.add(name.Node(), func(to place) string { return w.fix.Type(to.pos, arg) })
		}
	}
}

// declareBefore declares the new variables before stmt, and returns their fields.
func (w *writer) declareBefore(stmt inspector.Cursor, fresh []*binding) []*field {
	if len(fresh) == 0 {
		return nil
	}
	pos := stmt.Node().Pos()
	var fields []*field
	var lines []string
	for _, b := range fresh {
		fields, lines = append(fields, b.field), append(lines, w.declaration(b, place{pos: pos}))
	}
	text := strings.TrimSuffix(withComments(fields, lines), "\n")
	if !w.File(pos).StartsLine(pos) {
		text = "\n" + text
	}
	w.fix.InsertBefore(stmt.Node(), text)
	return fields
}

func (w *writer) declaration(b *binding, to place) string {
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
	return b.value == nil || w.Info.Types[b.value].IsNil() || !b.anyType && !types.Identical(w.ownType(b.value), b.typ)
}
