package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/flow"
)

// retype turns the interface into a func type, and x.m into x.
func (w *writer) retype(f *throwaway.Interface) {
	signature := f.Syntax().Type
	w.add(f.Spec.Type, func(to destination) string {
		return "func" + w.render(signature.(*ast.FuncType).Params.Pos(), signature.End(), to)
	})
	w.moveMethodDoc(f)
	for _, at := range f.Selections {
		x := at.Node().(*ast.SelectorExpr).X
		w.add(at.Node(), func(to destination) string {
			text := w.renderNode(x, to)
			if _, chained := x.(*ast.CallExpr); chained && !isNotCalled(at) {
				w.fix.Fail(readsWorse("a call would follow a call, with no name for what it does, at %s", w.Where(x)))
			}
			if as := w.methodValueType(at); as != nil {
				return conversion(w.fix.Type(to.pos, as), text)
			}
			return text
		})
	}
	for _, c := range f.Bound {
		w.bindMethod(c.At.Node().(ast.Expr), f.Method().Name())
	}
	for _, guard := range f.Guards {
		w.deleteSpec(guard)
		w.dropGuardComments(guard)
	}
}

// bindMethod turns the value x of a type that stays into x.method, and &v into v.method.
func (w *writer) bindMethod(x ast.Expr, method string) {
	receiver := ast.Unparen(x)
	if address, ok := receiver.(*ast.UnaryExpr); ok && address.Op == token.AND {
		receiver = address.X
	}
	w.wrap(x, receiver, func(text string) string {
		switch receiver.(type) {
		case *ast.StarExpr, *ast.UnaryExpr, *ast.BinaryExpr:
			text = "(" + text + ")"
		}
		return text + "." + method
	})
}

// moveMethodDoc adds the method's doc comment to the type's.
func (w *writer) moveMethodDoc(f *throwaway.Interface) {
	def, _ := w.Def(f.Named.Obj())
	start, doc := f.Spec.Pos(), f.Spec.Doc
	if decl := def.Parent().Parent().Node().(*ast.GenDecl); !decl.Lparen.IsValid() {
		start, doc = decl.Pos(), decl.Doc
	}
	w.rewordInterface(f.Spec.Name.Name, doc)
	if f.Syntax().Doc == nil || !w.File(start).StartsLine(start) {
		return
	}
	name, gap := f.Spec.Name.Name, ""
	if doc != nil {
		name, gap = "It", "//\n"
	}
	w.insertComment(start, gap+w.reworded(f.Syntax().Doc, subject{name, "is"}, f.Method().Name()))
}

// callsItInterface matches where a comment that starts with NAME calls it an interface: in
// "NAME is an interface" and "The NAME interface", but not in "NAME checks a network interface".
const callsItInterface = `^(//\s*(?:(?:An?|The) )?NAME:?(?: -)? )(?:((?:is|defines|represents|provides|describes|declares) )` +
	`(an? |the |)(?:(?:single|one)[- ]method |common |simple |generic |small |minimal )?)?interface\b`

// rewordInterface makes the doc comment of the interface called name speak of a func type.
func (w *writer) rewordInterface(name string, doc *ast.CommentGroup) {
	if doc == nil {
		return
	}
	first := doc.List[0]
	text := first.Text
	if m := regexp.MustCompile(strings.Replace(callsItInterface, "NAME", name, 1)).FindStringSubmatch(text); m != nil {
		text = m[1] + m[2] + strings.Replace(m[3], "an ", "a ", 1) + "func type" + text[len(m[0]):]
	}
	if text != first.Text {
		w.fix.DropComment(&ast.CommentGroup{List: doc.List[:1]})
		w.fix.Replace(first.Pos(), w.File(first.Pos()).CommentEnd(first), text)
	}
}

// methodValueType returns the type to which x must be converted to stand for
// the selection x.m, or nil if x will do as it is.
func (w *writer) methodValueType(at inspector.Cursor) types.Type {
	if _, called := flow.CallOf(at); called {
		return nil
	}
	plain := w.Info.TypeOf(at.Node().(ast.Expr))
	switch slot := flow.SlotOf(w.Info, at, 0); {
	case slot.Kind == flow.Discarded || slot.Kind == flow.Conversion && throwaway.IsFunc(slot.Type):
		return nil
	case slot.Inferred:
		if w.Vars(at.Node().Pos()).Settled(slot.Var, slot.Var.Pos()) && !slices.ContainsFunc(w.Uses(slot.Var), isNotCalled) {
			return nil
		}
	case slot.Type != nil && types.Identical(slot.Type, plain):
		return nil
	case slot.Type != nil && throwaway.IsFunc(slot.Type):
		return slot.Type
	}
	return plain
}

func isNotCalled(at inspector.Cursor) bool {
	_, called := flow.CallOf(at)
	return !called
}

func conversion(typeText, operand string) string {
	if strings.HasPrefix(typeText, "func(") {
		typeText = "(" + typeText + ")"
	}
	return typeText + "(" + operand + ")"
}
