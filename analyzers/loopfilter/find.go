package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/rule"
)

var findRule = &rule.Rule{
	Name:    "find",
	Summary: "a loop that looks for the first matching element becomes seq.Find, or slices.IndexFunc",
	Why:     "The call says that the loop stops at the first match, and what it gives if there is none.",
	Before: `func firstLong(words []string) (string, bool) {
	for _, w := range words {
		if len(w) > 8 {
			return w, true
		}
	}
	return "", false
}`,
	After: `import "example.com/m/internal/seq"

func firstLong(words []string) (string, bool) {
	return seq.Find(words, func(w string) bool { return len(w) > 8 })
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeFix,
	Safety: "With seq the fix is exact. slices.IndexFunc and lo.Find read the element again, " +
		"so they are used only if the condition cannot change it.",
	Nodes: loops,
	Check: each(find),
}

// find rewrites
//
//	for _, v := range s { if cond { return v, true } }; return zero, false
//
// and other searches that hand on the element or a field of it.
func find(l *loop) (*rule.Finding, error) {
	s := l.search()
	if s == nil || l.kind == fromMap || len(s.indexUses)+len(s.elementUses) == 0 || !s.handsOnElement() {
		return nil, nil
	}
	f, err := l.liftTest()
	if err != nil {
		return nil, err
	}
	if !f.intact(l.value) {
		return nil, errors.New("the condition may change its copy of the element: " + l.value.Name())
	}

	// slices.IndexFunc is the faster for a large element, and seq.Find reads better.
	first, second := s.findByPipeline, s.findByIndex
	if _, err := l.pipeline(); err != nil || l.size(l.elem) > registerBytes {
		first, second = second, first
	}
	finding, err := first(f)
	if err != nil {
		if finding, other := second(f); other == nil {
			return finding, nil
		}
	}
	return finding, err
}

// readsElement reports whether the use of the index is in a read of s[i].
func (s *search) readsElement(use inspector.Cursor) bool {
	indexing, ok := use.Parent().Node().(ast.Expr)
	return ok && s.isIndexing(indexing) && flow.AccessOf(s.Info, use.Parent()) == flow.Read
}

// handsOnElement reports whether the hit only returns or assigns the element,
// its fields, its index, and values that do not depend on them.
func (s *search) handsOnElement() bool {
	plain := func(e ast.Expr) bool {
		for sel, ok := as[*ast.SelectorExpr](e); ok && s.Info.Selections[sel] != nil; sel, ok = as[*ast.SelectorExpr](e) {
			if e = sel.X; s.Info.Selections[sel].Kind() != types.FieldVal {
				return false
			}
		}
		return s.isElement(e) || s.is(e, s.key) || s.invariant(e) && s.effects.Of(e).ReadOnly()
	}
	notOuterVariable := func(e ast.Expr) bool { return s.variable(e) == nil || !s.invariant(e) || s.same(e, s.from) }
	return !slices.ContainsFunc(s.hit, func(stmt ast.Stmt) bool {
		values := returned(stmt)
		if assign, ok := stmt.(*ast.AssignStmt); ok && assign.Tok == token.ASSIGN {
			values = assign.Rhs
			if slices.ContainsFunc(assign.Lhs, notOuterVariable) {
				return true
			}
		}
		return len(values) == 0 && !isBareReturn(stmt) || slices.ContainsFunc(values, func(e ast.Expr) bool { return !plain(e) })
	})
}

// elementStays checks that the element in the source is still the one that was tested.
func (s *search) elementStays(f *lifted) error {
	hit := s.effects.Of(nodesOf(s.hit)...)
	if f.mayWriteElements() || len(s.hit) > 1 && (s.effects.MayWrite(hit, s.elements()) || s.effects.Disturbs(hit, s.effects.Of(s.from))) {
		return f.mayChange(s.from)
	}
	return f.checkSourceStays()
}

func (s *search) findByIndex(f *lifted) (*rule.Finding, error) {
	if !s.indexed() {
		return nil, errNoPipeline
	}
	if !s.same(s.from, s.from) {
		return nil, fmt.Errorf("the source would be evaluated twice: %s", short(s.from))
	}
	if len(s.elementUses) > 0 && strings.Contains(s.Text(s.from), "[") {
		return nil, fmt.Errorf("it would be harder to read: %s would be repeated", short(s.from))
	}
	if s.key != nil && s.mentionsAny(func(obj types.Object) bool { return obj.Name() == s.key.Name() }, s.from) {
		return nil, fmt.Errorf("a name means something else there: %s", short(s.from))
	}
	if err := s.elementStays(f); err != nil && len(s.elementUses) > 0 {
		return nil, err
	}
	w := f.headerWriter()
	c := w.lookup("Index", intType)
	name := s.blockName("i", "j", "index")
	if s.key != nil {
		name = s.key.Name()
	}
	for _, use := range s.elementUses {
		w.subst[use.Node()] = w.operand(s.from) + "[" + name + "]"
	}
	return w.replace(s.span(), s.atIndex(w, c, name), s.findMessage(c), "")
}

func (s *search) findByPipeline(f *lifted) (*rule.Finding, error) {
	pipeline, err := s.pipeline()
	switch {
	case err != nil:
		return nil, err
	case s.needsIndex():
		return nil, errors.New("it uses the index: " + s.key.Name())
	case pipeline.Lo && !s.indexed():
		return nil, errNotInLo
	case pipeline.Lo || len(s.indexUses) > 0:
		if err := s.elementStays(f); err != nil {
			return nil, err
		}
	}

	w := f.writer(passElement)
	if s.returnsElementAndOK(w) {
		c := w.finder()
		replaced, text := w.returning(c)
		return w.replace(replaced, text, s.findMessage(c), "")
	}
	if name, replaced, after := s.keepsElementOrZero(w); name != "" {
		c := w.finder()
		return w.replace(replaced, w.layOut(c.within(name+", _ := ", ""))+after, s.findMessage(c), "")
	}

	if !s.indexed() {
		return nil, errors.New("the iterator would finish before the code for a match runs")
	}
	w = f.headerWriter()
	c, ok := w.finder(), s.blockName("ok", "found")
	for _, use := range s.indexUses {
		w.subst[use.Parent().Node()] = w.element
	}
	return w.replace(s.span(), s.conditional(w, c.within("if "+w.element+", "+ok+" := ", "; "+ok)), s.findMessage(c), "")
}

func (w *writer) finder() call {
	if w.indexed() {
		return newCall(w.piped("Find"), nil, []string{w.collection()}, w.predicate(true))
	}
	return newCall(w.piped("FindSeq"), nil, []string{w.iterator()}, w.predicate(true))
}

// keepsElementOrZero handles a search whose outcome is the element or else zero,
// in a new variable or as the function's result. It returns the name to declare,
// or "", what the declaration replaces, and the text that follows it.
func (s *search) keepsElementOrZero(w *writer) (name string, replaced span, after string) {
	if t, value := s.sets(); t != nil && s.isElement(value) && types.Identical(t.typ, s.elem) {
		if t.zero && t.setter != nil && declares(t.setter) && !s.mentions(t.local, w.code...) {
			return t.local.Name(), span{t.setter, s.stmt}, ""
		}
	}
	hit, miss, ok := s.returns(1)
	if !ok || !s.givesElementOrZero(hit[0], miss[0], s.results().At(0).Type()) || s.vars.Jumps(s.stmt.Pos()) {
		return "", span{}, ""
	}
	if name = w.element; s.Lookup(s.at.Node().Pos(), name) != nil {
		name = s.unusedName("found", "match")
	}
	return name, span{s.at.Node(), s.sibling(1)}, "\nreturn " + name
}

// returnsElementAndOK reports whether the function ends by returning the element
// and true, or else zero and false. It has w absorb a `var zero T` on the way.
func (s *search) returnsElementAndOK(w *writer) bool {
	hit, miss := returned(s.hit[0]), returned(s.sibling(1))
	zero, value, declared := setting(s.sibling(1))
	if declared = declared && value == nil; declared {
		miss = returned(s.sibling(2))
	}
	if len(hit) != 2 || len(miss) != 2 || !s.isBool(hit[1], true) || !s.areOpposite(hit[1], miss[1]) {
		return false
	}
	result := s.results().At(0).Type()
	if !declared {
		return s.givesElementOrZero(hit[0], miss[0], result)
	}
	if !s.isElement(hit[0]) || !s.same(zero, miss[0]) || !types.Identical(result, s.elem) || !types.Identical(s.Info.TypeOf(zero), s.elem) {
		return false
	}
	w.absorbs++
	return true
}

func (s *search) givesElementOrZero(hit, miss ast.Expr, result types.Type) bool {
	return s.isElement(hit) && types.Identical(result, s.elem) && s.isZero(miss, result)
}

func (s *search) findMessage(c call) string {
	return fmt.Sprintf("loop only finds an element of %s; use %s", short(s.from), c.name)
}
