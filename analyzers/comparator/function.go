package comparator

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// A function is the text of a comparison function.
type function struct {
	signature string // (a, b T) int
	remark    string // the comments on the line of the opening brace
	body      string
	// value is an existing function that does the same, if there is one.
	value string
	// natural means that it is the order of slices.Sort.
	natural bool
	risk    string
	// broken has each call of Compare in body with its operands on lines of their own.
	broken map[string]string
}

func (f function) isOneLine() bool {
	return f.remark == "" && !strings.Contains(f.body, "\n") && !strings.Contains(f.body, "//")
}

// text returns the function with the given name, or a literal for "", for a line with the given indentation.
func (f function) text(name, indent string) string {
	lines := strings.Split(f.body, "\n")
	for i, line := range lines {
		for _, call := range slices.Sorted(maps.Keys(f.broken)) {
			if readable.Width(indent+"\t"+line) > readable.MaxWidth && strings.Contains(line, call) {
				lines[i] = strings.Replace(line, call, f.broken[call], 1)
			}
		}
	}
	return strings.TrimSpace("func "+name) + f.signature + " {" + f.remark + "\n" + strings.Join(lines, "\n") + "\n}"
}

// argument returns the function as the last argument of what replaces call and starts with head.
// A literal is broken into lines unless it was compact and still fits.
func (f function) argument(c *rule.Context, fix *edit.Fix, call ast.Node, head string, compact bool) string {
	if f.value != "" {
		return f.value
	}
	file, short := c.File(call.Pos()), "func"+f.signature+" { "+f.body+" }"
	end := file.LineEnd(call.End())
	line := file.Text(file.LineStart(call.Pos()), call.Pos()) + head + short + ")" + file.Text(call.End(), end)
	if compact && f.isOneLine() && readable.Width(line) <= readable.MaxWidth {
		return short
	}
	// A comment that ended the line stays on it.
	if comments := c.Comments(call.End(), end); c.Lines(call) == 1 && len(comments) == 1 && strings.HasPrefix(comments[0].Text, "//") {
		code := strings.TrimRight(file.Text(call.End(), comments[0].Pos()), " \t")
		fix.Replace(call.End()+token.Pos(len(code)), end, "")
		f.remark += " " + comments[0].Text
	}
	return f.text("", file.Indent(call.Pos()))
}

// A writer writes the comparison function of a less for one place.
type writer struct {
	*less
	fix   *edit.Fix
	dest  token.Pos
	subst map[ast.Node]string
	// stable means that elements which compare equal keep their order.
	stable bool
	// reversed exchanges the elements, as sort.Reverse does.
	reversed bool
	// forSorter means that a type goes, which is worth a few more lines here.
	forSorter bool

	broken  map[string]string
	usesCmp bool
	params  [2]string
	risk    string
}

// function writes the comparison. Nodes already in w.subst keep their text.
func (w *writer) function() (function, error) {
	if len(w.stmts) == 0 {
		return function{}, errors.New("less is not a comparison of keys: it returns nothing")
	}
	if w.subst == nil {
		w.subst = map[ast.Node]string{}
	}
	w.broken = map[string]string{}
	w.nameParams()
	f, err := w.body()
	f.remark, _ = w.opening()
	f.risk = cmp.Or(w.risk, w.assumed)
	f.broken = w.broken
	if !f.natural && f.value == "" {
		f.signature = "(" + w.params[0] + ", " + w.params[1] + " " + w.fix.Type(w.dest, w.elem) + ") int"
	}
	if err == nil && strings.ContainsAny(f.signature, ";\n") {
		err = errors.New("the result would be longer: the type of the elements has no name")
	}
	return f, cmp.Or(err, w.fix.Err())
}

// body prefers to write a chain afresh, unless that would part comments from
// their code or change how often something with side effects runs.
func (w *writer) body() (function, error) {
	c, isChain := w.asChain()
	w.usesCmp = isChain && (w.canUseOr(c) || slices.ContainsFunc(c.keys, w.isNumber))
	does := w.effects(place.Block(w.fn))
	hasComments := len(w.Comments(w.stmts[0].Pos(), w.stmts[len(w.stmts)-1].End())) > 0
	if isChain && (w.isOneTest() || does.ReadOnly() && !hasComments && !slices.ContainsFunc(c.keys, (*key).isNamed)) {
		return w.chain(c)
	}
	returns, err := w.asMirror()
	switch {
	case err == nil:
		return w.mirror(returns), nil
	case !isChain:
		return function{}, err
	case !does.ReadOnly():
		w.risks("the comparison calls " + culprit(does) + " a different number of times")
	}
	return w.chain(c)
}

func (w *writer) isNumber(k *key) bool {
	return !k.boolean && k.threeWay == nil && typekind.IsBasic(w.Info.TypeOf(k.x), types.IsNumeric)
}

func (w *writer) risks(risk string) { w.risk = cmp.Or(w.risk, risk) }

// nameParams keeps the user's names for the elements, or picks two that hide nothing.
func (w *writer) nameParams() {
	taken := w.namesInBody()
	for _, name := range word.FindAllString(w.NewFix().Type(w.dest, w.elem), -1) {
		taken[name] = true
	}
	isTaken := func(pair [2]string) bool { return pair[0] == "" || pair[1] == "" || taken[pair[0]] || taken[pair[1]] }
	hides := func(pair [2]string) bool { return w.Lookup(w.dest, pair[0]) != nil || w.Lookup(w.dest, pair[1]) != nil }
	if w.params = w.names; w.reversed || isTaken(w.names) || readsBackwards(w.names) {
		// The user's names must not come to mean the other element.
		taken[w.names[first]], taken[w.names[second]] = true, true
		pairs := slices.DeleteFunc([][2]string{{"a", "b"}, {"x", "y"}, {"left", "right"}, {"first", "second"}}, isTaken)
		if len(pairs) == 0 {
			w.fix.Fail(errors.New("no names are free: for the two elements"))
			return
		}
		w.params = pairs[max(0, slices.IndexFunc(pairs, func(pair [2]string) bool { return !hides(pair) }))]
	}
	for n, s := range w.elements {
		w.subst[n] = w.params[w.position(s)]
	}
}

var word = regexp.MustCompile(`[\pL\pN_]+`)

// readsBackwards reports whether names differ only in their last letters, and those descend: b and a, v2 and v1.
func readsBackwards(names [2]string) bool {
	x, y := names[first], names[second]
	return len(x) == len(y) && x[:len(x)-1] == y[:len(y)-1] && x > y || x == "right" || x == "second"
}

// position returns which parameter holds the element s.
func (w *writer) position(s side) side {
	if w.reversed {
		return s.other()
	}
	return s
}

// namesInBody returns the names that the new body will use or declare.
func (w *writer) namesInBody() map[string]bool {
	names := map[string]bool{}
	var visit func(n ast.Node) bool
	visit = func(n ast.Node) bool {
		if text, ok := w.subst[n]; ok && !w.isElement(n) {
			root, _, _ := strings.Cut(text, ".")
			names[root] = true
			return false
		}
		switch n := n.(type) {
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			names[n.Name] = names[n.Name] || !w.isElement(n)
		}
		return !w.isElement(n)
	}
	for _, stmt := range w.stmts {
		ast.Inspect(stmt, visit)
	}
	return names
}

// move returns the text in [from, to) as the new function must have it.
func (w *writer) move(from, to token.Pos) string {
	return w.fix.Move(from, to, w.dest, w.subst, place.Block(w.fn))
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
	text := w.fix.Qualify(w.dest, path, name)
	if qualifier, _, _ := strings.Cut(text, "."); w.declares(qualifier) {
		w.fix.Fail(errors.New("a name means something else there: " + qualifier))
	}
	return text
}

// threeWay returns an expression that is negative if t.x op t.y, for op < or >.
func (w *writer) threeWay(t test, op token.Token) string {
	if op == token.LSS {
		return w.compare(t, t.x, t.y)
	}
	if !t.lawful && t.signs {
		return "-" + w.compare(t, t.x, t.y)
	}
	if !t.lawful {
		w.risks("the order differs unless exchanging the operands of " + w.calleeText(t) + " flips its sign")
	}
	if t.isNamed() || !w.effects(t.x).ReadOnly() {
		return "-" + w.compare(t, t.x, t.y) // the keys are evaluated in the same order
	}
	return w.compare(t, t.y, t.x)
}

const nanRisk = "a NaN sorts first, where < left the order undefined"

// compare returns the three-way comparison of x with y, which are t's operands in either order.
func (w *writer) compare(t test, x, y ast.Expr) string {
	switch {
	case t.threeWay != nil:
		exchanged := *w
		exchanged.subst = maps.Clone(w.subst)
		exchanged.subst[t.x], exchanged.subst[t.y] = w.move(x.Pos(), x.End()), w.move(y.Pos(), y.End())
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
	if mayBeFloat(keyType) && t.family != floatFamily {
		w.risks(nanRisk)
	}
	if t.family != bytesFamily && builds.For(w).TypeVaries(t.x) {
		pkg, x, y = "cmp", operands[0], operands[1]
		w.risks("another build may give " + types.ExprString(t.x) + " a float type, where " + nanRisk)
	}
	compare, left, right := w.qualify(pkg, "Compare"), w.expr(x), w.expr(y)
	call := compare + "(" + left + ", " + right + ")"
	w.broken[call] = compare + "(\n" + left + ",\n" + right + ",\n)"
	return call
}

// prefersStrings reports whether strings.Compare, which is the faster, needs no import that cmp.Compare would spare.
func (w *writer) prefersStrings() bool {
	has := func(path string) (imported, usable bool) {
		obj := w.Lookup(w.dest, path)
		name, ok := obj.(*types.PkgName)
		imported = ok && name.Imported().Path() == path
		return imported, (imported || obj == nil) && !w.declares(path)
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

// backwards returns the comparison at pos that calls compare with its elements exchanged.
func backwards(c *rule.Context, fix *edit.Fix, pos token.Pos, elem types.Type, compare string) function {
	a, b := "a", "b"
	if c.Lookup(pos, a) != nil || c.Lookup(pos, b) != nil {
		a, b = "x", "y"
	}
	return function{signature: "(" + a + ", " + b + " " + fix.Type(pos, elem) + ") int", body: "return " + compare + "(" + b + ", " + a + ")"}
}
