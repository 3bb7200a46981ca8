package less

import (
	"errors"
	"fmt"
	"go/ast"
	"regexp"
	"slices"
	"strings"
)

// nameParams keeps the user's names for the elements, or picks two that hide nothing.
func (w *writer) nameParams() {
	taken := w.namesInBody()
	for _, name := range word.FindAllString(w.NewFix().Type(w.Dest, w.Elem), -1) {
		taken[name] = true
	}
	isTaken := func(pair [2]string) bool { return pair[0] == "" || pair[1] == "" || taken[pair[0]] || taken[pair[1]] }
	hides := func(pair [2]string) bool { return w.Lookup(w.Dest, pair[0]) != nil || w.Lookup(w.Dest, pair[1]) != nil }
	if w.params = w.names; w.Reversed || isTaken(w.names) || readsBackwards(w.names) {
		// The user's names must not come to mean the other element.
		taken[w.names[first]], taken[w.names[second]] = true, true
		pairs := slices.DeleteFunc([][2]string{{"a", "b"}, {"x", "y"}, {"left", "right"}, {"first", "second"}}, isTaken)
		if len(pairs) == 0 {
			w.Fix.Fail(errors.New("no names are free: for the two elements"))
			return
		}
		w.params = pairs[max(0, slices.IndexFunc(pairs, func(pair [2]string) bool { return !hides(pair) }))]
	}
	for n, s := range w.elements {
		w.Subst[n] = w.params[w.position(s)]
	}
}

var word = regexp.MustCompile(`[\pL\pN_]+`)

// readsBackwards reports whether names differ only in their last letters, and those descend: b and a, v2 and v1.
func readsBackwards(names [2]string) bool {
	x, y := names[first], names[second]
	return len(x) == len(y) && x[:len(x)-1] == y[:len(y)-1] && x > y || x == "right" || x == "second"
}

// namesInBody returns the names that the new body will use or declare.
func (w *writer) namesInBody() map[string]bool {
	names := map[string]bool{}
	var visit func(n ast.Node) bool
	visit = func(n ast.Node) bool {
		if text, ok := w.Subst[n]; ok && !w.IsElement(n) {
			root, _, _ := strings.Cut(text, ".")
			names[root] = true
			return false
		}
		switch n := n.(type) {
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			names[n.Name] = names[n.Name] || !w.IsElement(n)
		}
		return !w.IsElement(n)
	}
	for _, stmt := range w.stmts {
		ast.Inspect(stmt, visit)
	}
	return names
}

func (w *writer) resultName() string {
	taken := w.namesInBody()
	name := "c"
	for n := 2; taken[name] || name == w.params[0] || name == w.params[1]; n++ {
		name = fmt.Sprint("c", n)
	}
	return name
}
