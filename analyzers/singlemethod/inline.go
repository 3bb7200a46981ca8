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

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/initorder"
	"github.com/funclint/funclint/internal/proof/syntax"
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
	if err := cmp.Or(w.suitsLiteral(t, made), w.canMove(t, made)); err != nil {
		return form{}, err
	}
	for i, value := range made.values {
		if varying := builds.For(w); varying.TypeVaries(t.fields[i].syntax.Type) || value != nil && varying.TypeVaries(value) {
			return form{}, fmt.Errorf("a type differs in another build: that of %s", t.fields[i].Name())
		}
	}
	bindings := w.bind(t, made)
	fresh := slices.DeleteFunc(slices.Clone(bindings), func(b *binding) bool { return !b.declared })
	line, err := w.lineOf(t, made)
	if err == nil {
		err = w.nameVariables(t, made, fresh)
	}
	if err != nil {
		return form{}, err
	}
	w.substitute(t, made, bindings)
	return form{
		value: func(_ *site, to destination) string {
			return w.function(t, "func", destination{to.pos, []ast.Node{t.decl}}, line.around)
		},
		finish: func() {
			w.fix.Delete(t.decl)
			fields, variables := w.declarations(fresh, destination{pos: made.at.Node().Pos()})
			doc := w.documentation(t, subjectOf(made), fields)
			switch {
			case line.body == nil:
				if variables != "" {
					w.fix.InsertBefore(statementOf(made).Node(), strings.TrimSuffix(variables, "\n"))
				}
				w.commentOn(made, doc)
			case variables+doc != "" || !w.fitsOneLine(t, line):
				w.openUp(line.body, variables+doc)
			}
		},
	}, nil
}

// suitsLiteral checks that the method and the site read well together.
func (w *writer) suitsLiteral(t *carrier, made *site) error {
	if other := w.commentNaming(t); other != nil {
		return fmt.Errorf("a comment describes the type: %s", w.where(other))
	}
	switch {
	case w.isLastResult(made):
	case w.Lines(t.decl) > longLiteral || isInHeader(made.at):
		return readsWorse("the closure would crowd its function")
	case w.strict && w.target.adapter != nil && t.isDocumented() && w.mayKeepName(t) != nil:
		return readsWorse("its comment would end up inside a function")
	case w.hasTellingName(t) && (w.strict || w.target.funcType != nil):
		return readsWorse("the name %s says what the code does not", t.name())
	}
	return nil
}

// A line is the room that a literal has at its site.
type line struct {
	around int            // the columns of the other code on it
	spare  int            // those of body's braces and what is outside them
	body   *ast.BlockStmt // of a function of one line around the site, or nil
}

// lineOf checks that the method's lines are not too wide at the site.
func (w *writer) lineOf(t *carrier, made *site) (line, error) {
	at, file := made.at.Node(), w.File(made.at.Node().Pos())
	from, to, indent := file.LineStart(at.Pos()), file.LineEnd(at.End()), file.Indent(at.Pos())
	before, after := file.Text(from, at.Pos()), file.Text(at.End(), to)
	var l line
	if decl, _ := file.Decl(at.Pos()); w.Lines(decl.Node()) == 1 {
		if fn, ok := decl.Node().(*ast.FuncDecl); ok && len(fn.Body.List) == 1 {
			l.body, indent, l.spare = fn.Body, "\t", readable.Width(before+after)
			before, after = indent+file.Text(fn.Body.List[0].Pos(), at.Pos()), file.Text(at.End(), fn.Body.List[len(fn.Body.List)-1].End())
			l.spare -= readable.Width(before + after)
		}
	}
	if made.holder != nil && w.isLastResult(made) {
		before = indent + "return "
	}
	if w.target.isAdapter() && t.conversion() != nil {
		before, after = before+w.typeNameIn(w.NewFix(), at.Pos(), t.conversion().iface)+"(", ")"+after
	}
	l.around = readable.Width(before + after)
	lines := strings.Split(w.TextBetween(t.decl.Body.Lbrace, t.decl.End()), "\n")
	tooWide := func(text string) bool {
		return readable.Width(indent+text) > readable.MaxWidth && (indent != "\t" || !w.isLastResult(made))
	}
	head := before + "func" + w.TextBetween(t.decl.Type.Params.Pos(), t.decl.Body.Lbrace+1)
	if readable.Width(head) > readable.MaxWidth || slices.ContainsFunc(lines, tooWide) {
		return l, readsWorse("the closure would be too wide at %s", w.where(at))
	}
	return l, nil
}

func (w *writer) fitsOneLine(t *carrier, l line) bool {
	text := "func" + w.render(t.decl.Type.Params.Pos(), t.decl.End(), destination{t.sites[0].at.Node().Pos(), []ast.Node{t.decl}})
	return !strings.Contains(text, "\n") && l.spare+l.around+readable.Width(text) <= readable.MaxWidth
}

// openUp gives the statements of a function of one line their own lines, after first.
func (w *writer) openUp(body *ast.BlockStmt, first string) {
	w.add(body, func(to destination) string {
		to.along = append(slices.Clip(to.along), body)
		return "{\n" + first + strings.TrimSpace(w.render(body.Lbrace+1, body.Rbrace, to)) + "\n}"
	})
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

// isInHeader reports whether the expression at is in the header of a statement
// or in an assignment of several values, which a closure would tear apart.
func isInHeader(at inspector.Cursor) bool {
	for ; ; at = at.Parent() {
		switch parent := at.Parent().Node().(type) {
		case *ast.AssignStmt:
			if len(parent.Rhs) > 1 {
				return true
			}
		case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt:
			return true
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause, *ast.File:
			return false
		}
	}
}

// statementOf returns the node of which the site, or its method value, is an operand.
func statementOf(made *site) inspector.Cursor {
	at := syntax.Outer(made.at)
	if at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	return at.Parent()
}

// isLastResult reports whether the site is what its function ends by returning.
func (s *survey) isLastResult(made *site) bool {
	stmt := statementOf(made)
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
			// With a concrete type, a body may have a duplicate case or a conversion that overflows.
			if !stillGeneric && within(name.Node(), t.decl.Body) {
				return fmt.Errorf("the method needs its type parameter: %s", w.where(name.Node()))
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

// bind decides what stands for each field, in the order of evaluation.
func (w *writer) bind(t *carrier, made *site) []*binding {
	var bindings []*binding
	for i, f := range t.fields {
		b := &binding{field: f, typ: w.fieldType(t, made, i), value: made.values[i]}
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
	if slices.ContainsFunc(b.refs, func(ref inspector.Cursor) bool { return w.hiddenInMethod(t, ref.Node(), v.Name()) }) {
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
	return !initorder.For(w).Reaches(t.places())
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
	}
	for i := range t.named.TypeParams().Len() {
		arg := w.Info.TypeOf(made.typeExpr).(*types.Named).TypeArgs().At(i)
		for _, name := range w.Uses(t.signature().RecvTypeParams().At(i).Obj()) {
			w.add(name.Node(), func(to destination) string { return w.fix.Type(to.pos, arg) })
		}
	}
}

// declarations returns the fields that get new variables, and the lines that declare those.
func (w *writer) declarations(fresh []*binding, to destination) ([]*field, string) {
	var fields []*field
	var lines []string
	for _, b := range fresh {
		fields, lines = append(fields, b.field), append(lines, w.declaration(b, to))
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
	return b.value == nil || w.Info.Types[b.value].IsNil() || !b.anyType && !types.Identical(w.ownType(b.value), b.typ)
}
