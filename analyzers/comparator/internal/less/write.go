package less

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A writer writes the comparison of a less function for one use.
type writer struct {
	*Func
	Use
	params  [2]string
	usesCmp bool // some key needs package cmp
	risk    string
}

func (w *writer) function() (Comparison, error) {
	if len(w.stmts) == 0 {
		return Comparison{}, errors.New("less is not a comparison of keys: it returns nothing")
	}
	if w.Subst == nil {
		w.Subst = map[ast.Node]string{}
	}
	w.nameParams()
	f, err := w.body()
	f.remark, _ = w.opening()
	f.Risk = cmp.Or(w.risk, w.assumed)
	if !f.Natural && f.Value == "" {
		f.signature = "(" + w.params[0] + ", " + w.params[1] + " " + w.Fix.Type(w.Dest, w.Elem) + ") int"
	}
	if err == nil && strings.ContainsAny(f.signature, ";\n") {
		err = errors.New("the result would be longer: the type of the elements has no name")
	}
	return f, cmp.Or(err, w.Fix.Err())
}

// body prefers to write a chain afresh, unless that would part comments from
// their code or change how often something with side effects runs.
func (w *writer) body() (Comparison, error) {
	c, isChain := w.asChain()
	w.usesCmp = isChain && (w.canUseOr(c) || slices.ContainsFunc(c.keys, w.isNumber))
	does := w.effects(place.Block(w.Decl))
	hasComments := len(w.Comments(w.stmts[0].Pos(), w.stmts[len(w.stmts)-1].End())) > 0
	if isChain && (w.isOneTest() || does.ReadOnly() && !hasComments && !slices.ContainsFunc(c.keys, (*key).isNamed)) {
		return w.chain(c)
	}
	returns, err := w.asMirror()
	switch {
	case err == nil:
		return w.mirror(returns), nil
	case !isChain:
		return Comparison{}, err
	case !does.ReadOnly():
		w.risks("the comparison calls " + culprit(does) + " a different number of times")
	}
	return w.chain(c)
}

func (w *writer) isNumber(k *key) bool {
	return !k.boolean && k.threeWay == nil && typekind.IsBasic(w.Info.TypeOf(k.x), types.IsNumeric)
}

func (w *writer) risks(risk string) { w.risk = cmp.Or(w.risk, risk) }

// position returns which parameter holds the element s.
func (w *writer) position(s side) side {
	if w.Reversed {
		return s.other()
	}
	return s
}

// move returns the text in [from, to) as the new function must have it.
func (w *writer) move(from, to token.Pos) string {
	return w.Fix.Move(from, to, w.Dest, w.Subst, place.Block(w.Decl))
}

func (w *writer) expr(e ast.Expr) string {
	e = ast.Unparen(e)
	return w.move(e.Pos(), e.End())
}

// operand is expr for the operand of a selector or a unary operator.
func (w *writer) operand(e ast.Expr) string {
	switch ast.Unparen(e).(type) {
	case *ast.BinaryExpr, *ast.UnaryExpr, *ast.StarExpr:
		return "(" + w.expr(e) + ")"
	}
	return w.expr(e)
}

// condition is expr for the header of an if statement, where a brace would end it.
func (w *writer) condition(e ast.Expr) string {
	for n := range ast.Preorder(e) {
		if _, ok := n.(*ast.CompositeLit); ok {
			return "(" + w.expr(e) + ")"
		}
	}
	return w.expr(e)
}

// qualify names a function of the standard library within the new function.
func (w *writer) qualify(path, name string) string {
	text := w.Fix.Qualify(w.Dest, path, name)
	if qualifier, _, _ := strings.Cut(text, "."); w.Declares(qualifier) {
		w.Fix.Fail(errors.New("a name means something else there: " + qualifier))
	}
	return text
}

// threeWay returns an expression that is negative if t.x op t.y, for op < or >.
func (w *writer) threeWay(t test, op token.Token) string {
	if op == token.LSS {
		return w.compare(t, t.x, t.y)
	}
	if !t.lawful {
		w.risks("the order differs unless exchanging the operands of " + w.calleeText(t) + " flips its sign")
	}
	if t.isNamed() {
		return "-" + w.compare(t, t.x, t.y) // as in return -diff
	}
	if does := w.effects(t.x); !does.ReadOnly() {
		w.risks("the comparison calls " + culprit(does) + " on the two elements in the other order")
	}
	return w.compare(t, t.y, t.x)
}

const nanRisk = "a NaN sorts first, where < left the order undefined"

// compare returns the three-way comparison of x with y, which are t's operands in either order.
func (w *writer) compare(t test, x, y ast.Expr) string {
	switch {
	case t.threeWay != nil:
		exchanged := *w
		exchanged.Subst = maps.Clone(w.Subst)
		exchanged.Subst[t.x], exchanged.Subst[t.y] = w.move(x.Pos(), x.End()), w.move(y.Pos(), y.End())
		return exchanged.expr(t.threeWay)
	case t.family == timeFamily || t.family == netipFamily:
		return w.compareMethod(x, y)
	}
	pkg, keyType, operands := "cmp", w.Info.TypeOf(x), [2]ast.Expr{x, y}
	if bx, by := w.bytesIn(x), w.bytesIn(y); bx != nil && by != nil {
		pkg, x, y = "bytes", bx, by
	} else if t.family == bytesFamily {
		pkg = "bytes"
	} else if types.Identical(keyType, types.Typ[types.String]) && w.prefersStrings() {
		pkg = "strings"
	}
	if MayBeFloat(keyType) && t.family != floatFamily {
		w.risks(nanRisk)
	}
	if t.family != bytesFamily && builds.For(w).TypeVaries(t.x) {
		pkg, x, y = "cmp", operands[0], operands[1]
		w.risks("another build may give " + types.ExprString(t.x) + " a float type, where " + nanRisk)
	}
	return w.qualify(pkg, "Compare") + "(" + w.expr(x) + ", " + w.expr(y) + ")"
}

// prefersStrings reports whether strings.Compare, which is the faster, needs no import that cmp.Compare would spare.
func (w *writer) prefersStrings() bool {
	has := func(path string) (imported, usable bool) {
		obj := w.Lookup(w.Dest, path)
		name, ok := obj.(*types.PkgName)
		imported = ok && name.Imported().Path() == path
		return imported, (imported || obj == nil) && !w.Declares(path)
	}
	hasStrings, canStrings := has("strings")
	hasCmp, canCmp := has("cmp")
	return canStrings && hasStrings || !canCmp || canStrings && !hasCmp && !w.usesCmp
}

func (w *writer) compareMethod(x, y ast.Expr) string {
	return w.operand(x) + ".Compare(" + w.expr(y) + ")"
}

// bytesIn returns the b of string(b) if it is a slice of bytes, or else nil.
func (w *writer) bytesIn(e ast.Expr) ast.Expr {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if ok && w.Info.Types[call.Fun].IsType() && w.effects(e).ReadOnly() &&
		types.Identical(w.Info.TypeOf(call.Args[0]).Underlying(), types.NewSlice(types.Typ[types.Byte])) {
		return call.Args[0]
	}
	return nil
}
