package comparator

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/place"
)

// A function is the text of a comparison function.
type function struct {
	signature string // (a, b T) int
	remark    string // the comments on the line of the opening brace
	body      string
	// value is an existing function that does the same, if there is one.
	value string
	// natural means that it is the ascending order of integers or strings.
	natural bool
	risk    string
}

func (f function) isOneLine() bool { return f.remark == "" && !strings.Contains(f.body, "\n") }

// text returns the function with the given name, or a literal for "".
func (f function) text(name string, oneLine bool) string {
	return strings.TrimSpace("func "+name) + f.signature + " " + f.block(oneLine)
}

// block returns the body within its braces.
func (f function) block(oneLine bool) string {
	if oneLine && f.isOneLine() {
		return "{ " + f.body + " }"
	}
	return "{" + f.remark + "\n" + f.body + "\n}"
}

// A writer writes the comparison function of a less for one place.
type writer struct {
	*less
	fix   *edit.Fix
	dest  token.Pos
	subst map[ast.Node]string
	// sorted is the slice as the call has it, or nil. No new parameter hides its name.
	sorted ast.Expr
	// reversed exchanges the elements, as sort.Reverse does.
	reversed bool
	// forSorter means that a type goes, which is worth a few more lines here.
	forSorter bool
	// inPlace means that a helper gets a new body and keeps its parameters.
	inPlace bool
	params  [2]string
	risk    string
}

// function writes the comparison. Nodes already in w.subst keep their text.
func (w *writer) function() (function, error) {
	if len(w.stmts) == 0 {
		return function{}, errors.New("less is not a comparison of keys: it returns nothing")
	}
	subst := w.helperNames()
	maps.Copy(subst, w.subst)
	w.subst = subst
	w.nameParams()
	f, err := w.body()
	f.remark, _ = w.opening()
	f.risk = w.risk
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

func (w *writer) risks(risk string) { w.risk = cmp.Or(w.risk, risk) }

// nameParams keeps the user's names for the elements, or picks two that the body does not use.
func (w *writer) nameParams() {
	taken := w.namesInBody()
	candidates := [][2]string{{"a", "b"}, {"x", "y"}, {"left", "right"}, {"first", "second"}}
	candidates = slices.DeleteFunc(candidates, func(pair [2]string) bool { return slices.Contains(pair[:], rootName(w.sorted)) })
	if !w.reversed {
		candidates = slices.Insert(candidates, 0, w.names)
	}
	i := slices.IndexFunc(candidates, func(pair [2]string) bool {
		return pair[0] != "" && pair[1] != "" && !taken[pair[0]] && !taken[pair[1]]
	})
	if i < 0 {
		w.fix.Fail(errors.New("no names are free: for the two elements"))
		return
	}
	w.params = candidates[i]
	for n, s := range w.elements {
		w.subst[n] = w.params[w.position(s)]
	}
}

// rootName returns the first identifier in e, or "".
func rootName(e ast.Expr) string {
	if e != nil {
		for n := range ast.Preorder(e) {
			if id, ok := n.(*ast.Ident); ok {
				return id.Name
			}
		}
	}
	return ""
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
	if !t.lawful {
		w.risks("the order differs unless exchanging the operands of " + w.calleeText(t) + " flips its sign")
	}
	if t.isNamed() || !w.effects(t.x).ReadOnly() {
		return "-" + w.compare(t, t.x, t.y) // the keys are evaluated in the same order
	}
	return w.compare(t, t.y, t.x)
}

func (w *writer) calleeText(t test) string {
	call, _ := w.callOf(t.threeWay)
	if fn := typeutil.Callee(w.Info, call); fn != nil {
		return fn.Name()
	}
	return "the comparison"
}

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
	pkg, keyType := "cmp", w.Info.TypeOf(x)
	if bx, by := w.bytesIn(x), w.bytesIn(y); bx != nil && by != nil {
		pkg, x, y = "bytes", bx, by
	} else if t.family == bytesFamily {
		pkg = "bytes"
	} else if types.Identical(keyType, types.Typ[types.String]) {
		pkg = "strings"
	}
	if mayBeFloat(keyType) && t.family != floatFamily {
		w.risks("a NaN sorts first, where < left the order undefined")
	}
	return w.qualify(pkg, "Compare") + "(" + w.expr(x) + ", " + w.expr(y) + ")"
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
