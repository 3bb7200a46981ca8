package less

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/place"
)

// chain writes the keys of c one after another.
func (w *writer) chain(c *chain) (Comparison, error) {
	if len(c.keys) == 1 && len(c.prelude) == 0 {
		if c.keys[0].boolean && !w.ForSorter {
			return Comparison{}, errors.New("the result would be longer: the only key is a boolean")
		}
		if f, ok := w.existing(c); ok {
			return f, nil
		}
	}
	_, opening := w.opening()
	lines := []string{opening}
	if n := len(c.prelude); n > 0 {
		lines = append(lines, w.move(c.prelude[0].Pos(), c.prelude[n-1].End())+"\n")
	}
	if w.canUseOr(c) {
		lines = append(lines, "return "+w.qualify("cmp", "Or")+"(\n")
		for i := range c.keys {
			lines = append(lines, w.key(c, i)+",\n")
		}
		return Comparison{body: strings.Join(lines, "") + ")"}, nil
	}
	result := w.resultName()
	for i, k := range c.keys {
		switch last := i == len(c.keys)-1; {
		case k.boolean && last:
			lines = append(lines, w.booleanKey(c, i), "return 0")
		case k.boolean:
			lines = append(lines, w.booleanKey(c, i))
		case last:
			lines = append(lines, "return "+w.key(c, i))
		default:
			lines = append(lines, fmt.Sprintf("if %[1]s := %[2]s; %[1]s != 0 {\nreturn %[1]s\n}\n", result, w.key(c, i)))
		}
	}
	return Comparison{body: strings.Join(lines, "") + w.closing()}, nil
}

// opening returns the comments that come before the statements: those on the
// line of the brace, and the rest as whole lines.
func (w *writer) opening() (remark, lines string) {
	brace := place.Block(w.Decl).Lbrace
	for _, comment := range w.Comments(brace, w.stmts[0].Pos()) {
		if w.Line(comment.Pos()) == w.Line(brace) {
			remark += " " + comment.Text
		} else {
			lines += comment.Text + "\n"
		}
	}
	return remark, lines
}

// closing returns the comments that come after the statements.
func (w *writer) closing() string {
	end, text := w.stmts[len(w.stmts)-1].End(), ""
	for _, comment := range w.Comments(end, place.Block(w.Decl).Rbrace) {
		if text == "" && w.Line(comment.Pos()) == w.Line(end) {
			text = " " + comment.Text
		} else {
			text += "\n" + comment.Text
		}
	}
	return text
}

// canUseOr reports whether cmp.Or, which evaluates every key, is as good as early returns.
func (w *writer) canUseOr(c *chain) bool {
	for i, k := range c.keys {
		if k.boolean || !c.isCheap(i) || !c.isSafe(i) && (i > 0 || !c.isField(c.sides[0][first])) {
			return false
		}
	}
	// Where cmp is go-cmp, as in many tests, early returns may spare a renamed import.
	other, isPackage := w.Lookup(w.Dest, "cmp").(*types.PkgName)
	return len(c.keys) > 1 && w.AtLeast(w.Dest, "go1.22") && (!isPackage || other.Imported().Path() == "cmp")
}

func (w *writer) key(c *chain, i int) string {
	k := c.keys[i]
	if from, _ := w.sideOf(k.x); (from == second) == k.descending {
		return w.threeWay(k.test, token.LSS)
	}
	return w.threeWay(k.test, token.GTR)
}

func (w *writer) booleanKey(c *chain, i int) string {
	x, y := c.sides[i][w.position(first)], c.sides[i][w.position(second)]
	ifTrue, ifFalse := 1, -1
	if c.keys[i].descending != w.Reversed {
		ifTrue, ifFalse = -1, 1
	}
	return fmt.Sprintf("if %s != %s {\nif %s {\nreturn %d\n}\nreturn %d\n}\n", w.operand(x), w.operand(y), w.expr(x), ifTrue, ifFalse)
}

// existing returns the function that is already there for the one key of c, if
// that is the element itself in ascending order.
func (w *writer) existing(c *chain) (Comparison, bool) {
	k := c.keys[0]
	if k.boolean || !w.IsElement(ast.Unparen(k.x)) || k.descending != w.Reversed {
		return Comparison{}, false
	}
	// Equal integers or strings cannot be told apart, but -0 and +0 can.
	if k.family == "" && (!w.Stable || !MayBeFloat(w.Elem)) && !builds.For(w).TypeVaries(k.x) {
		if MayBeFloat(w.Elem) {
			w.risks(nanRisk)
		}
		return Comparison{Natural: true}, true
	}
	if from, _ := w.sideOf(k.x); !k.lawful && w.position(from) != first {
		return Comparison{}, false
	}
	if k.family == timeFamily && types.TypeString(w.Elem, nil) == "time.Time" {
		return Comparison{Value: w.Fix.Type(w.Dest, w.Elem) + ".Compare"}, true
	}
	call, ok := k.threeWay.(*ast.CallExpr)
	if !ok || len(w.operands(call)) != 2 {
		return Comparison{}, false
	}
	fn := typeutil.StaticCallee(w.Info, call)
	if fn == nil || fn.Signature().TypeParams().Len() > 0 || fn.Signature().Variadic() || builds.For(w).TypeVaries(call.Fun) {
		return Comparison{}, false
	}
	for param := range w.Info.TypeOf(call.Fun).(*types.Signature).Params().Variables() {
		if !types.Identical(param.Type(), w.Elem) {
			return Comparison{}, false
		}
	}
	if len(call.Args) == 2 {
		return Comparison{Value: w.expr(call.Fun)}, true
	}
	if types.NewMethodSet(w.Elem).Lookup(fn.Pkg(), fn.Name()) == nil {
		return Comparison{}, false
	}
	return Comparison{Value: w.Fix.FuncValue(w.Dest, forward.Value{Receiver: w.Elem, Method: fn.Name()}, false)}, true
}
