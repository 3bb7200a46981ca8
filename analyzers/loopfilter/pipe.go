package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/rule"
)

// registerBytes is the size up to which the compiler passes a struct without
// copying it through memory. Above it, handing an element to two functions
// costs measurably more than handing it to one.
const registerBytes = 32

// pipe writes a loop that builds a slice as a call of the pipeline package.
func (f *lifted) pipe(b *building, verb, risk string) (*rule.Finding, error) {
	pipeline, err := f.pipeline()
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("loop only %s %s into %s; use ", verb, short(f.from), short(b.expr))
	if pipeline.Lo {
		return f.pipeLo(b, what, risk)
	}
	if err := f.needsOnlyElement(); err != nil && (f.guarded() || b.spread || !f.usesElement()) {
		return nil, err
	}
	if f.kind == fromIterator || f.kind == fromMap && b.spread {
		return f.pipeLazily(b, what, risk)
	}

	w, s, text, name := f.pipeEagerly(b, true)
	if sideBySide(text) {
		w, s, text, name = f.pipeEagerly(b, false)
	}
	return w.replace(s, text, what+"seq."+name, risk)
}

// pipeEagerly writes one call over a slice or a map. With split, the stages
// and the value may be two functions.
func (f *lifted) pipeEagerly(b *building, split bool) (w *writer, s span, text, name string) {
	w = f.writer(passElement)
	if f.kind == fromMap || f.usesKey {
		w.passes = passEntry
	}
	name, funcs := w.eagerStage(b, split)
	result, args := types.Type(types.NewSlice(b.item)), []string{w.collection()}
	start, afresh := w.appendsTo(b, strings.HasPrefix(name, "Map"))
	if start != "" {
		name, args = "Append"+name, []string{start, w.collection()}
	} else if name == "Filter" {
		result = w.collectionType()
	}
	s, text = b.finish(w, newCall(w.piped(name), result, args, funcs...), afresh)
	return w, s, text, name
}

// eagerStage picks the function of seq that does the work of the stages and the sink.
func (w *writer) eagerStage(b *building, split bool) (string, []closure) {
	switch {
	case b.spread:
		return "FlatMap", []closure{w.flattener(b)}
	case w.kind == fromMap && w.guarded():
		return "ChooseEntries", []closure{w.chooser(b.steps, b.value, b.item)}
	case w.kind == fromMap:
		return "MapEntries", []closure{w.mapper(b.steps, b.value, b.item)}
	case w.usesKey:
		return "MapIndexed", []closure{w.mapper(b.steps, b.value, b.item)}
	case !w.guarded():
		return "Map", []closure{w.mapper(b.steps, b.value, b.item)}
	case w.copiesElement(b) && w.intact(w.value):
		return "Filter", []closure{w.predicate(true)}
	case split && w.splits(b.steps, b.value) && (w.size(w.elem) <= registerBytes || w.callsFunction(b.value)):
		return "FilterMap", []closure{w.predicate(true), w.mapper(b.steps, b.value, b.item)}
	}
	return "Choose", []closure{w.chooser(b.steps, b.value, b.item)}
}

// callsFunction reports whether e has a call, beside which a copy costs little.
func (p *pass) callsFunction(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && p.Info.Types[call.Fun].IsValue() {
			return true
		}
	}
	return false
}

// splits reports whether the stages and the value can be two short functions
// that each get a copy of the element.
func (f *lifted) splits(steps []ast.Stmt, value ast.Expr) bool {
	stages := code(f.stages)
	fromStages := func(obj types.Object) bool { return obj.Pkg() == f.Types && inAny(stages, obj.Pos()) }
	return len(steps) == 0 && f.intact(f.value) && !f.mentionsAny(fromStages, value)
}

func (w *writer) flattener(b *building) closure {
	if w.guarded() {
		return w.orZero(b.steps, b.value, types.NewSlice(b.item))
	}
	return w.mapper(b.steps, b.value, types.NewSlice(b.item))
}

// appendsTo returns the slice to which the call has to append, or "" if a new
// one will do, and whether the target's old value plays no part. A function
// that presizes its result never returns nil; the others never return empty.
func (w *writer) appendsTo(b *building, presizes bool) (start string, afresh bool) {
	switch opening := w.opening(b); {
	case presizes && (opening == empty || opening == sized), !presizes && opening == absent:
		return "", true
	case (opening == absent || opening == empty) && w.nilUnseen(b.target):
		return "", true
	case b.stored:
		return w.emptyStart(b), true
	case opening == absent && b.setter != nil:
		return w.predeclared("nil"), true
	}
	return w.Text(b.expr), false
}

// pipeLazily writes a lazy stage, and the call that collects from it.
func (f *lifted) pipeLazily(b *building, what, risk string) (*rule.Finding, error) {
	w, err := f.iteratorWriter()
	if err != nil {
		return nil, err
	}
	var name string
	var stage closure
	switch {
	case b.spread:
		name, stage = "FlatMapSeq", w.flattener(b)
	case !w.guarded():
		name, stage = "MapSeq", w.mapper(b.steps, b.value, b.item)
	case w.copiesElement(b) && w.intact(w.value):
		name, stage = "FilterSeq", w.predicate(true)
	default:
		name, stage = "ChooseSeq", w.chooser(b.steps, b.value, b.item)
	}
	s, text, _ := w.collectInto(b, newCall(w.piped(name), nil, []string{w.iterator()}, stage))
	return w.replace(s, text, what+"seq."+name, risk)
}

// pipeLo writes a call of samber/lo, whose functions pass the index too, always
// allocate, and never return nil.
func (f *lifted) pipeLo(b *building, what, risk string) (*rule.Finding, error) {
	switch opening := f.opening(b); {
	case opening == occupied, f.kind == fromIterator, f.kind == fromMap && (f.guarded() || b.spread), b.spread && opening == reserved:
		return nil, errNotInLo
	case !f.usesKey && !f.usesElement():
		return nil, errors.New("it does not use the elements")
	case opening == absent && !f.nilUnseen(b.target):
		risk = joinRisks(risk, "with nothing to add, "+short(b.expr)+" is empty rather than nil")
	}

	w := f.writer(passElementAndIndex)
	result := types.Type(types.NewSlice(b.item))
	var name string
	var stage closure
	switch {
	case w.kind == fromMap:
		w.passes = passEntry
		name, stage = "MapToSlice", w.mapper(b.steps, b.value, b.item)
	case b.spread:
		name, stage = "FlatMap", w.flattener(b)
	case !w.guarded():
		name, stage = "Map", w.mapper(b.steps, b.value, b.item)
	case w.copiesElement(b) && w.intact(w.value) && !w.mayWriteElements():
		// lo.Filter reads the element again after the predicate. Whether it
		// keeps a named slice type depends on its version.
		name, stage = "Filter", w.predicate(true)
		if !types.Identical(result, w.collectionType()) {
			result = nil
		}
	default:
		name, stage = "FilterMap", w.chooser(b.steps, b.value, b.item)
	}
	s, text := b.finish(w, newCall(w.piped(name), result, []string{w.collection()}, stage), true)
	return w.replace(s, text, what+"lo."+name, risk)
}
