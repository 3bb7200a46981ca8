// Package sorter finds the calls of package sort, and removes the types that
// implement sort.Interface only for them.
package sorter

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

// A sorter is a type that implements sort.Interface for a slice: itself, or one of its fields.
type sorter struct {
	*rule.Context
	spec    inspector.Cursor
	named   *types.Named
	methods []inspector.Cursor // those of Len, Less and Swap that are declared on the type
	field   *types.Var         // that holds the slice, or nil
	order   *less.Func
	// others are the fields that Less reads besides the slice, by the selectors that do.
	others map[*ast.SelectorExpr]*types.Var
}

// in returns the sorter as the package that holds pos sees it.
func (s *sorter) in(pos token.Pos) *sorter {
	there := *s
	there.Context = s.In(pos)
	return &there
}

// HasSortMethods reports whether named declares Less, and has Len and Swap.
func HasSortMethods(named *types.Named) bool {
	declaresLess := false
	for m := range named.Methods() {
		declaresLess = declaresLess || m.Name() == "Less"
	}
	if !declaresLess {
		return false
	}
	methods := types.NewMethodSet(types.NewPointer(named))
	has := func(name, signature string) bool {
		m := methods.Lookup(nil, name)
		return m != nil && m.Obj().(*types.Func).Signature().TypeParams().Len() == 0 && unnamed(m.Type().(*types.Signature)) == signature
	}
	return has("Len", "() int") && has("Less", "(int,int) bool") && has("Swap", "(int,int) ")
}

// isHeap reports whether named, which has the methods for sorting, is made for container/heap.
func isHeap(named *types.Named) bool {
	methods := types.NewMethodSet(types.NewPointer(named))
	return methods.Lookup(nil, "Push") != nil && methods.Lookup(nil, "Pop") != nil
}

func unnamed(sig *types.Signature) string {
	list := func(t *types.Tuple) (text string) {
		for i := range t.Len() {
			if text += types.Unalias(t.At(i).Type()).String(); i < t.Len()-1 {
				text += ","
			}
		}
		return text
	}
	return "(" + list(sig.Params()) + ") " + list(sig.Results())
}

func parseSorter(c *rule.Context, spec inspector.Cursor, named *types.Named) (*sorter, error) {
	s := &sorter{Context: c, spec: spec, named: named, others: map[*ast.SelectorExpr]*types.Var{}}
	name := named.Obj().Name()
	switch {
	case isHeap(named):
		return nil, errors.New("the type is a heap: " + name)
	case c.Public(named.Obj()):
		return nil, errors.New("the type is exported: other modules can import " + name + "; if none does, set application = true or pass -application")
	case c.Program.HasExample(name):
		return nil, errors.New("an example would be left without its subject: rename or delete Example" + name + " first")
	case named.TypeParams().Len() > 0:
		return nil, errors.New("the type is generic: " + name)
	case c.View != rule.WholeModule && c.UnseenMentions(name):
		return nil, errors.New("a file outside this build mentions the type: " + name)
	}
	for method := range named.Methods() {
		if !slices.Contains([]string{"Len", "Less", "Swap"}, method.Name()) {
			return nil, errors.New("the type has other methods: " + method.Name())
		}
		decl, ok := s.declOf(method)
		if !ok {
			return nil, errors.New("a method has no body: " + method.Name())
		}
		s.methods = append(s.methods, decl)
	}
	if err := s.parseLenAndSwap(); err != nil {
		return nil, err
	}
	return s, s.parseLess()
}

func (s *sorter) declOf(method *types.Func) (inspector.Cursor, bool) {
	name, ok := s.Def(method)
	return name.Parent(), ok && name.Parent().Node().(*ast.FuncDecl).Body != nil
}

// A method is Len, Less or Swap, perhaps promoted from an embedded slice type.
type method struct {
	decl     inspector.Cursor
	sig      *types.Signature
	embedded *types.Var
}

func (s *sorter) method(name string) (method, bool) {
	obj, path, _ := types.LookupFieldOrMethod(s.named, true, s.Types, name)
	fn := obj.(*types.Func)
	if fn.Pkg() != s.Types || len(path) > 2 || fn.Origin() != fn || types.IsInterface(fn.Signature().Recv().Type()) {
		return method{}, false
	}
	m := method{sig: fn.Signature()}
	if len(path) == 2 {
		m.embedded = s.named.Underlying().(*types.Struct).Field(path[0])
	}
	var ok bool
	m.decl, ok = s.declOf(fn)
	return m, ok && s.CompiledWith(fn.Pos(), s.named.Obj().Pos())
}

// slice returns the field of the sorter that e, within m, stands for: nil for the sorter itself.
func (s *sorter) slice(m method, e ast.Expr) (field *types.Var, ok bool) {
	if _, ok := s.Info.TypeOf(e).Underlying().(*types.Slice); !ok {
		return nil, false
	}
	if v := less.VariableOf(s.Info, e); v != nil {
		return m.embedded, v == m.sig.Recv()
	}
	field = s.fieldOf(m, e)
	return field, field != nil && m.embedded == nil
}

// fieldOf returns the field that e selects directly from the receiver of m, or nil.
func (s *sorter) fieldOf(m method, e ast.Node) *types.Var {
	sel, ok := e.(*ast.SelectorExpr)
	if !ok || less.VariableOf(s.Info, sel.X) != m.sig.Recv() || len(s.Info.Selections[sel].Index()) != 1 {
		return nil
	}
	field, _ := s.Info.Selections[sel].Obj().(*types.Var)
	return field
}

func (s *sorter) isSlice(m method, e ast.Expr) bool {
	field, ok := s.slice(m, e)
	return ok && field == s.field
}

func (s *sorter) parseLenAndSwap() error {
	length, ok := s.method("Len")
	if ok {
		s.field, ok = s.measured(length)
	}
	if !ok {
		return errors.New("the type is no plain slice: Len does more than measure one")
	}
	if swap, ok := s.method("Swap"); !ok || !s.onlySwaps(swap) {
		return errors.New("the type is no plain slice: Swap does more than exchange two elements")
	}
	return nil
}

// measured matches return len(s).
func (s *sorter) measured(m method) (*types.Var, bool) {
	ret, ok := place.Block(m.decl).List[0].(*ast.ReturnStmt)
	if !ok || len(ret.Results) != 1 {
		return nil, false
	}
	call, ok := ast.Unparen(ret.Results[0]).(*ast.CallExpr)
	if !ok || !less.IsBuiltin(s.Info, call, "len") {
		return nil, false
	}
	return s.slice(m, call.Args[0])
}

// onlySwaps matches s[i], s[j] = s[j], s[i], or the same with a temporary.
func (s *sorter) onlySwaps(m method) bool {
	// What each of s[i], s[j] and the temporaries holds, by the index that it started at.
	i, j := m.sig.Params().At(0), m.sig.Params().At(1)
	holds := map[*types.Var]*types.Var{i: i, j: j}
	cell := func(e ast.Expr) *types.Var {
		if index, ok := e.(*ast.IndexExpr); ok && s.isSlice(m, index.X) {
			if v := less.VariableOf(s.Info, index.Index); v == i || v == j {
				return v
			}
		} else if v := less.VariableOf(s.Info, e); v != nil && syntax.Contains(place.Block(m.decl), v.Pos()) {
			return v
		}
		return nil
	}
	for _, stmt := range place.Block(m.decl).List {
		assign, ok := stmt.(*ast.AssignStmt)
		if !ok || assign.Tok != token.ASSIGN && assign.Tok != token.DEFINE || len(assign.Lhs) != len(assign.Rhs) {
			return false
		}
		var values []*types.Var
		for _, e := range assign.Rhs {
			values = append(values, holds[cell(e)])
		}
		for n, e := range assign.Lhs {
			if cell(e) == nil || values[n] == nil {
				return false
			}
			holds[cell(e)] = values[n]
		}
	}
	return holds[i] == j && holds[j] == i
}

func (s *sorter) parseLess() error {
	m, ok := s.method("Less")
	if !ok {
		return errors.New("a name is missing from some builds: Less")
	}
	slice := s.named.Underlying()
	if s.field != nil {
		slice = s.field.Type().Underlying()
	}
	l, err := less.Parse(s.Context, m.decl, slice, func(e ast.Expr) bool { return s.isSlice(m, e) })
	if err != nil {
		return err
	}
	s.order = l
	for _, use := range s.Uses(m.sig.Recv()) {
		if l.IsElement(use.Parent().Node()) || l.IsElement(use.Parent().Parent().Node()) {
			continue
		}
		field := s.fieldOf(m, use.Parent().Node())
		if field == nil || field == s.field || place.Classify(s.Info, place.Place{}, use).Mode != place.Read {
			return errors.New("less needs the sorter itself: " + types.ExprString(less.EnclosingExpr(use)))
		}
		s.others[use.Parent().Node().(*ast.SelectorExpr)] = field
	}
	return nil
}
