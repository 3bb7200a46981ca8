package rewrite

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

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// inlined writes the method as a function literal at its only site.
func (w *writer) inlined(t *throwaway.Type, made *throwaway.Site) (form, error) {
	if !w.Together(t.Decl.Pos(), made.At.Node().Pos()) {
		return form{}, readsWorse("its method would move to another package")
	}
	if err := cmp.Or(w.suitsLiteral(t, made), w.canMove(t, made)); err != nil {
		return form{}, err
	}
	for i, value := range made.Values {
		if varying := builds.For(w.At(t.Decl.Pos())); varying.TypeVaries(t.Fields[i].Syntax.Type) || value != nil && varying.TypeVaries(value) {
			return form{}, fmt.Errorf("a type differs in another build: that of %s", t.Fields[i].Name())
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
		value: func(_ *throwaway.Site, to destination) string {
			return w.function(t, "func", destination{to.pos, []ast.Node{t.Decl}}, line.around)
		},
		finish: func() {
			w.fix.Delete(t.Decl)
			fields, variables := w.declarations(fresh, destination{pos: made.At.Node().Pos()})
			doc := w.documentSite(t, made, fields)
			switch {
			case line.body == nil:
				if variables != "" {
					w.fix.At(t.Decl.Pos()).InsertBefore(statementOf(made).Node(), strings.TrimSuffix(variables, "\n"))
				}
				w.commentOn(made, doc)
			case variables+doc != "" || len(t.Constructors) > 0 || !w.fitsOneLine(t, line):
				w.openUp(line.body, variables+doc)
			}
		},
	}, nil
}

// suitsLiteral checks that the method and the site read well together.
func (w *writer) suitsLiteral(t *throwaway.Type, made *throwaway.Site) error {
	if other := w.commentNaming(t); other != nil {
		return w.errComment(t, other)
	}
	switch {
	case w.isLastResult(made):
	case made.Holder != nil && t.IsOnlyCalled():
		return readsWorse("%s would become a closure in the middle of its caller", t.Name())
	case w.Lines(t.Decl) > longLiteral || isInHeader(made.At):
		return readsWorse("the closure would crowd its function")
	case w.strict && w.Target.Adapter != nil && isDocumented(t) && w.mayKeepName(t) != nil:
		return readsWorse("its comment would end up inside a function")
	case w.hasTellingName(t) && (w.strict || w.Target.funcType != nil):
		return readsWorse("the name %s says what the code does not", t.Name())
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
func (w *writer) lineOf(t *throwaway.Type, made *throwaway.Site) (line, error) {
	at, file := made.At.Node(), w.File(made.At.Node().Pos())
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
	if made.Holder != nil && w.isLastResult(made) {
		before = indent + "return "
	}
	if w.Target.isAdapter() && t.Conversion() != nil {
		before, after = before+w.typeNameIn(w.newFix(at.Pos()), at.Pos(), t.Conversion().Iface)+"(", ")"+after
	}
	l.around = readable.Width(before + after)
	lines := strings.Split(w.TextBetween(t.Decl.Body.Lbrace, t.Decl.End()), "\n")
	tooWide := func(text string) bool {
		return readable.Width(indent+text) > readable.MaxWidth && (indent != "\t" || !w.isLastResult(made))
	}
	head := before + "func" + w.TextBetween(t.Decl.Type.Params.Pos(), t.Decl.Body.Lbrace+1)
	if readable.Width(head) > readable.MaxWidth || slices.ContainsFunc(lines, tooWide) {
		return l, readsWorse("the closure would be too wide at %s", w.Where(at))
	}
	return l, nil
}

func (w *writer) fitsOneLine(t *throwaway.Type, l line) bool {
	text := "func" + w.render(t.Decl.Type.Params.Pos(), t.Decl.End(), destination{t.Sites[0].At.Node().Pos(), []ast.Node{t.Decl}})
	return !strings.Contains(text, "\n") && l.spare+l.around+readable.Width(text) <= readable.MaxWidth
}

// openUp gives the statements of a function of one line their own lines, after first.
func (w *writer) openUp(body *ast.BlockStmt, first string) {
	w.add(body, func(to destination) string {
		to.along = append(slices.Clip(to.along), body)
		return "{\n" + first + strings.TrimSpace(w.render(body.Lbrace+1, body.Rbrace, to)) + "\n}"
	})
}

// isInHeader reports whether the expression at is in the header of a statement, in
// a chain of calls or in an assignment of several values, which a closure would tear apart.
func isInHeader(at inspector.Cursor) bool {
	for ; ; at = at.Parent() {
		switch parent := at.Parent().Node().(type) {
		case *ast.AssignStmt:
			if len(parent.Rhs) > 1 {
				return true
			}
		case *ast.SelectorExpr:
			if _, chained := at.Node().(*ast.CallExpr); chained {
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
func statementOf(made *throwaway.Site) inspector.Cursor {
	at := syntax.Outer(made.At)
	if at.ParentEdgeKind() == edge.SelectorExpr_X {
		at = at.Parent()
	}
	return at.Parent()
}

// isLastResult reports whether the site is what its function ends by returning.
func (s *Planner) isLastResult(made *throwaway.Site) bool {
	stmt := statementOf(made)
	if made.Holder != nil {
		if ret, ok := s.returnOf(made.Holder); ok {
			stmt = ret
		}
	}
	_, returns := stmt.Node().(*ast.ReturnStmt)
	_, hasNext := stmt.NextSibling()
	return returns && !hasNext && stmt.Parent().ParentEdgeKind() == edge.FuncDecl_Body
}

// canMove checks that the method means at the site what it means where it is.
func (w *writer) canMove(t *throwaway.Type, made *throwaway.Site) error {
	pos := made.At.Node().Pos()
	if w.nested[t.Decl] || w.nested[made.At.Node()] {
		return errors.New("the rewrite is nested in itself")
	}
	if !w.importsAgree(t, pos) {
		return errors.New("a name means something else there: an import")
	}
	if err := w.canInstantiate(t, made); err != nil {
		return err
	}
	trial := w.newFix(pos)
	trial.Move(t.Decl.Type.Params.Pos(), t.Decl.End(), pos, nil, t.Decl)
	return trial.Err()
}

// importsAgree reports whether the packages that the method names can have the same names at pos.
func (s *Planner) importsAgree(t *throwaway.Type, pos token.Pos) bool {
	for at := range t.Method.Preorder((*ast.Ident)(nil)) {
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
func (w *writer) canInstantiate(t *throwaway.Type, made *throwaway.Site) error {
	if !t.Generic() {
		return nil
	}
	args := w.Info.TypeOf(made.TypeExpr).(*types.Named).TypeArgs()
	for i := range args.Len() {
		_, stillGeneric := args.At(i).(*types.TypeParam)
		for _, name := range w.Uses(t.Signature().RecvTypeParams().At(i).Obj()) {
			// With a concrete type, a body may have a duplicate case or a conversion that overflows.
			if !stillGeneric && throwaway.Within(name.Node(), t.Decl.Body) {
				return fmt.Errorf("the method needs its type parameter: %s", w.Where(name.Node()))
			}
			for n := range ast.Preorder(made.TypeExpr) {
				if id, ok := n.(*ast.Ident); ok && w.hiddenInMethod(t, name.Node(), id.Name) {
					return fmt.Errorf("a name means something else there: %s", id.Name)
				}
			}
		}
	}
	return nil
}

// hiddenInMethod reports whether a parameter or local of the method is called name at the node at.
func (s *Planner) hiddenInMethod(t *throwaway.Type, at ast.Node, name string) bool {
	obj := s.Lookup(at.Pos(), name)
	return obj != nil && obj.Pkg() == t.Named.Obj().Pkg() && t.Decl.Name.Pos() < obj.Pos() && obj.Pos() < t.Decl.End()
}
