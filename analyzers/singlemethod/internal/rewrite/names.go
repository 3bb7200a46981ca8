package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
)

// A reservation is a name that some fix declares within a top-level declaration,
// or with none, in the package. Hosts apply fixes together, so no other may declare it.
type reservation struct {
	decl ast.Node
	name string
}

// reserve claims name for the value at, unless another value has it.
func (s *Planner) reserve(at inspector.Cursor, name string) bool {
	pos := at.Node().Pos()
	decl, _ := s.File(pos).Decl(pos)
	key := reservation{decl.Node(), name}
	if owner, taken := s.reserved[key]; taken && owner != at {
		return false
	}
	s.reserved[key] = at
	return true
}

// namesIn returns the names that the method and the fields' types declare or
// need, and that a field's variable must therefore not have.
func (s *Planner) namesIn(t *throwaway.Type) map[string]bool {
	names := map[string]bool{}
	for _, part := range []inspector.Cursor{t.Method, t.At} {
		for at := range part.Preorder((*ast.Ident)(nil)) {
			id := at.Node().(*ast.Ident)
			obj := s.Info.Uses[id]
			if obj == nil {
				obj = s.Info.Defs[id]
			}
			v, isVar := obj.(*types.Var)
			isMember := at.ParentEdgeKind() == edge.SelectorExpr_Sel || id == t.Decl.Name || isVar && v.IsField()
			isLocal := obj == nil || obj.Parent() != nil
			if !isMember && isLocal && obj != t.Signature().Recv() {
				names[id.Name] = true
			}
		}
	}
	return names
}

// firstFree returns the best name for the variable of f that free accepts: the
// field's, or that with the name of its type in front.
func firstFree(t *throwaway.Type, f *throwaway.Field, free func(string) bool) string {
	long := t.Name() + exported(f.Name())
	choices := []string{unexported(f.Name()), lastWord(t.Name()) + exported(f.Name()), long}
	if strings.EqualFold(lastWord(t.Name()), f.Name()) {
		choices[1] = "inner" + exported(f.Name()) // rather than pickerPicker
	}
	if named := namedType(f.Type()); named != nil && len(f.Name()) == 1 {
		choices = slices.Insert(choices, 1, unexported(named.Obj().Name()))
	}
	for _, name := range choices {
		if token.IsIdentifier(name) && types.Universe.Lookup(name) == nil && free(name) {
			return name
		}
	}
	for n := 2; ; n++ {
		if name := long + strconv.Itoa(n); free(name) {
			return name
		}
	}
}

// lastWord returns the last word of a name in mixed case, in lower case.
func lastWord(name string) string {
	return strings.ToLower(name[max(0, strings.LastIndexFunc(name, unicode.IsUpper)):])
}

// namedType returns the declared type that t is or points to, or nil.
func namedType(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// isFree reports whether a variable called name can be declared at decl, hiding
// nothing, and be seen from each of uses.
func (s *Planner) isFree(name string, decl ast.Node, uses []ast.Node) bool {
	scope := s.Scope(decl.Pos())
	if scope.Pos() == decl.Pos() { // The scope of an if or for statement starts with its keyword.
		scope = scope.Parent()
	}
	return scope.Lookup(name) == nil && s.Lookup(decl.Pos(), name) == nil &&
		!slices.ContainsFunc(uses, func(n ast.Node) bool { return s.Lookup(n.Pos(), name) != nil })
}

// renameHolder calls a variable after the method if its own name says no more
// than its type did, so that w.walk(x) and walker.walk(x) become walk(x).
func (w *writer) renameHolder(t *throwaway.Type, h *throwaway.Holder) {
	name := unexported(t.Decl.Name.Name)
	telling := len(h.Name()) > 2 && !strings.Contains(strings.ToLower(t.Name()), strings.ToLower(h.Name()))
	converted := slices.ContainsFunc(h.Uses, func(u *throwaway.Use) bool { return u.Iface != nil })
	if telling || converted || !token.IsIdentifier(name) || w.nested[h.Value.Node()] || w.inMethod(h.Value) {
		return
	}
	def, _ := w.Def(h.Var)
	names := []ast.Node{def.Node()}
	for _, u := range h.Uses {
		names = append(names, u.Variable())
	}
	isField := slices.ContainsFunc(t.Fields, func(f *throwaway.Field) bool { return strings.EqualFold(f.Name(), name) })
	if !isField && h.Parent().Lookup(name) == nil && w.isFree(name, def.Node(), names) && w.reserve(h.Value, name) {
		for _, n := range names {
			w.addText(n, name)
		}
	}
}

// unexported lowers the first word of name: URLPath becomes urlPath.
func unexported(name string) string {
	runes := []rune(name)
	for i, r := range runes {
		if !unicode.IsUpper(r) || i > 0 && i+1 < len(runes) && unicode.IsLower(runes[i+1]) {
			break
		}
		runes[i] = unicode.ToLower(r)
	}
	return string(runes)
}

func exported(name string) string {
	runes := []rune(name)
	runes[0] = unicode.ToUpper(runes[0])
	return string(runes)
}
