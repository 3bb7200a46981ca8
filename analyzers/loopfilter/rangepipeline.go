package loopfilter

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var rangePipelineRule = forLoops(rangePipeline, &rule.Rule{
	Name:    "range-pipeline",
	Summary: "a loop that acts on some of its elements ranges over seq.Where",
	Why:     "The header says which elements the loop is about, and the body loses a level. Not every team likes the style.",
	Before: `import "fmt"

func greet(names []string) {
	for _, name := range names {
		if name != "" {
			fmt.Println("hello,", name)
		}
	}
}`,
	After: `import (
	"fmt"

	"example.com/m/internal/seq"
)

func greet(names []string) {
	for name := range seq.Where(names, func(name string) bool { return name != "" }) {
		fmt.Println("hello,", name)
	}
}`,
	Example: rule.Example{Pipeline: true},
	OptIn:   true,
	Go:      "go1.23",
	Fix:     rule.SafeFix,
	Safety:  "It needs a pipeline with such a function. The stage is lazy, so tests and actions alternate as they did.",
}, yielding)

// yielding is the shape of the iterator that the user's loop comes to range over:
//
//	return func(yield func(E) bool) { for _, v := range s { if cond && !yield(v) { return } } }
var yielding = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	lit, inLiteral := syntax.EnclosingFunc(l.At).Node().(*ast.FuncLit)
	g, ok := l.OnlyGuard()
	if _, returns := l.Sink().(*ast.ReturnStmt); !inLiteral || !ok || g.Skips || !returns || len(l.Tail) != 1 || l.Results().Len() > 0 {
		return nil
	}
	both, ok := match.As[*ast.BinaryExpr](g.Guard.Cond)
	if !ok || both.Op != token.LAND {
		return nil
	}
	not, ok := match.As[*ast.UnaryExpr](both.Y)
	if !ok || not.Op != token.NOT {
		return nil
	}
	call, ok := match.As[*ast.CallExpr](not.X)
	params := l.Info.TypeOf(lit).(*types.Signature).Params()
	if !ok || params.Len() != 1 || !l.Is(call.Fun, params.At(0)) || len(call.Args) != 1 {
		return nil
	}
	if !l.Is(call.Args[0], l.Value) || !types.Identical(l.Info.TypeOf(call.Fun).Underlying().(*types.Signature).Params().At(0).Type(), l.Elem) {
		return nil
	}
	test := l.WithStages([]loop.Stage{{Guard: &ast.IfStmt{Cond: both.X}}}, l.Tail)
	return &loop.Form{Loop: test, Yields: true}
}}

// rangePipeline rewrites
//
//	for _, v := range s { if cond { act(v) } }
//
// by moving the leading guards into the header.
func rangePipeline(whole *loop.Loop) (*rule.Finding, error) {
	l := leadingGuards(whole)
	if l == nil || l.Order != loop.Forwards || !l.Indexed() || l.Rule.Settings.Pipeline == "" {
		return nil, nil
	}
	if err := cmp.Or(l.NeedsGo("go1.23"), l.CheckExtraCopy()); err != nil {
		return nil, err
	}
	test, err := l.Lift()
	if err != nil {
		return nil, err
	}
	f, err := withActions(test)
	if err != nil {
		return nil, err
	}

	f.Form = &loop.Form{Loop: l, Shape: yielding, Yields: true}
	says := "loop skips some elements of " + match.Short(l.From)
	return write.PipeProven(f, write.Job{Says: says, Verb: "range over", Statement: func(w *write.Writer, c write.Call) (match.Span, string) {
		header := c.Within("for "+rangeClause(l, w.Element), "")
		return match.Span{First: l.Stmt, Last: l.Stmt}, w.Compound(header, l.Stages[len(l.Stages)-1], l.Tail)
	}})
}

// leadingGuards returns the loop with only its first plain guards as stages, or nil if it has none.
func leadingGuards(l *loop.Loop) *loop.Loop {
	n := slices.IndexFunc(l.Stages, func(s loop.Stage) bool { return s.Guard == nil || s.Guard.Init != nil })
	if n < 0 {
		n = len(l.Stages)
	}
	if n == 0 {
		return nil
	}
	return l.WithStages(l.Stages[:n], l.Stages[n-1].Rest)
}

// withActions proves that the tail can be the body of a loop over an iterator,
// and returns f with the tail's uses of the element added.
func withActions(f *loop.Lifted) (*loop.Lifted, error) {
	if err := f.NeedsOnlyElement(); err != nil {
		return nil, err
	}
	actions := match.NodesOf(f.Tail)
	switch {
	case !f.Intact(f.Value) || !f.Intact(f.Key):
		return nil, errors.New("the condition may change its copy of the element")
	case f.MentionsAny(func(obj types.Object) bool { return obj == types.Universe.Lookup("recover") }, actions...):
		return nil, errors.New("the loop does other work too: a recover")
	case f.Label != nil && !f.MentionsAny(func(obj types.Object) bool { return obj == f.Info.Defs[f.Label.Label] }, actions...):
		return nil, errors.New("the label would be left unused: " + f.Label.Label.Name)
	case len(f.Tail) == 1 && f.Branches(f.Tail[0], token.BREAK):
		return nil, errors.New("it does not act on the elements")
	}
	all := &loop.Lifted{Loop: f.Loop, Code: append(slices.Clone(f.Code), actions...)}
	all.FindReads()
	all.Does = f.Effects.OfExcept(all.IsRead, all.Code...)
	if err := cmp.Or(all.NeedsOnlyElement(), all.CheckReads(), all.CheckSource()); err != nil {
		return nil, err
	}
	all.Code = f.Code
	return all, nil
}

// rangeClause writes the header's start, with a variable only if the tail uses one.
func rangeClause(l *loop.Loop, element string) string {
	if actions := match.NodesOf(l.Tail); l.Mentions(l.Value, actions...) || l.Mentions(l.Key, actions...) {
		return element + " := range "
	}
	return "range "
}
