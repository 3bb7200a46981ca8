package rewrite

import (
	"go/ast"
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
			if as := w.methodValueType(at); as != nil {
				return conversion(w.fix.Type(to.pos, as), text)
			}
			return text
		})
	}
}

// moveMethodDoc adds the method's doc comment to the type's.
func (w *writer) moveMethodDoc(f *throwaway.Interface) {
	def, _ := w.Def(f.Named.Obj())
	start, doc := f.Spec.Pos(), f.Spec.Doc
	if decl := def.Parent().Parent().Node().(*ast.GenDecl); !decl.Lparen.IsValid() {
		start, doc = decl.Pos(), decl.Doc
	}
	w.rewordInterface(doc)
	if f.Syntax().Doc == nil || !w.File(start).StartsLine(start) {
		return
	}
	name, gap := f.Spec.Name.Name, ""
	if doc != nil {
		name, gap = "It", "//\n"
	}
	w.insertComment(start, gap+w.reworded(f.Syntax().Doc, subject{name, "is"}, f.Method().Name()))
}

// callsItInterface matches the noun in "is an interface" and "The Check interface".
var callsItInterface = regexp.MustCompile(`\b(an |a (single|one)[- ]method )?interface\b`)

// rewordInterface makes the interface's doc comment speak of a func type.
func (w *writer) rewordInterface(doc *ast.CommentGroup) {
	if doc == nil {
		return
	}
	first := doc.List[0]
	text := callsItInterface.ReplaceAllStringFunc(first.Text, func(noun string) string {
		if noun == "interface" {
			return "func type"
		}
		return "a func type"
	})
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
		if w.Vars.Settled(slot.Var, slot.Var.Pos()) && !slices.ContainsFunc(w.Uses(slot.Var), isNotCalled) {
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
