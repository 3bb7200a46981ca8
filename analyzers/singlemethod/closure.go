package singlemethod

import (
	"fmt"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/flow"
	"github.com/funclint/funclint/internal/rule"
)

var closureRule = &rule.Rule{
	Name:    "closure",
	Summary: "a struct that exists only so that its method can be called or passed becomes a func",
	Why:     "No interface asks for the type. It only binds some values to a function, which is what a closure does.",
	Before: `import "strings"

type shifter struct{ by rune }

func (s shifter) shift(r rune) rune { return r + s.by }

func encode(text string, key rune) string {
	return strings.Map(shifter{by: key}.shift, text)
}`,
	After: `import "strings"

func encode(text string, key rune) string {
	return strings.Map(func(r rune) rune { return r + key }, text)
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Fields keep their value, type and time of evaluation. The fix is unsafe only if a later call in the " +
		"same statement may change what a field is read from, since Go leaves that order open.",
	Nodes: typeSpecs,
	Check: useClosure,
}

func useClosure(c *rule.Context, at inspector.Cursor) {
	named := oneMethodStruct(c, at)
	if named == nil {
		return
	}
	s, name := surveyOf(c), at.Node().(*ast.TypeSpec).Name
	t, err := s.carrier(named)
	if err != nil || t.conversion() != nil {
		return
	}
	if i := slices.IndexFunc(t.uses, func(u *use) bool { return s.lendsMethod(t, u) }); i >= 0 {
		c.Decline(name, fmt.Errorf("it reads well as it is: a variable lends its method at %s", s.where(t.uses[i].at.Node())))
		return
	}
	s.report(name, &proposal{
		carriers: []*carrier{t},
		message:  fmt.Sprintf("%s only carries %s; use a func", t.name(), t.decl.Name.Name),
		risk:     t.risk,
	})
}

// lendsMethod reports whether u hands out the pointer method of an object that
// has a name, as in slices.IndexFunc(words, known.has), or is a closure that
// methodref would shorten to that. Such a method value is the idiom already.
func (s *survey) lendsMethod(t *carrier, u *use) bool {
	if _, named := u.at.Node().(*ast.Ident); !named || !t.pointerReceiver() || len(t.fields) == 0 {
		return false
	}
	at, called := u.call()
	if !called {
		return flow.SlotOf(s.Info, u.selector(), 0).Kind != flow.Result
	}
	fn, call := flow.EnclosingFunc(at), at.Node().(*ast.CallExpr)
	if !fn.Valid() {
		return false
	}
	lit, ok := fn.Node().(*ast.FuncLit)
	return ok && flow.OnlyCall(lit.Body) == call && flow.PassesOn(s.Info, flow.SignatureOf(s.Info, fn), call, call.Args)
}
