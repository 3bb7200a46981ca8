package loopfilter

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var mapRule = forLoops(mapLoop, &rule.Rule{
	Name:    "map",
	Summary: "a loop that builds a slice from a value for each element, or for some, becomes seq.Map, FilterMap, Choose or the like",
	Why:     "What is left is the one thing that differs from loop to loop: the value.",
	Before: `import "strconv"

func labels(ids []int) []string {
	out := make([]string, len(ids))
	for i, id := range ids {
		out[i] = strconv.Itoa(id)
	}
	return out
}`,
	After: `import (
	"strconv"

	"example.com/m/internal/seq"
)

func labels(ids []int) []string {
	return seq.Map(ids, strconv.Itoa)
}`,
	Example: rule.Example{Pipeline: true},
	Go:      "go1.18",
	Fix:     rule.SafeOrUnsafeFix,
	Safety: "It needs a pipeline. The fix is unsafe if a panic could leave part of the result where other code can see it, " +
		"and with a helper such as lo.Map if a nil result would become empty and that can be seen.",
}, appending, joining)

// joining is the shape of
//
//	for _, v := range s { out = append(out, values...) }
var joining = &loop.Shape{Read: func(l *loop.Loop) *loop.Form {
	if b := l.Building(); b != nil && b.Spread {
		return b.Form(l)
	}
	return nil
}}

// mapLoop rewrites the loops that append anything but the element or its key.
func mapLoop(l *loop.Loop) (*rule.Finding, error) {
	b := l.Building()
	if b == nil || l.CopiesElement(b) || l.CopiesKey(b) {
		return nil, nil
	}
	if typekind.IsError(b.Item) {
		return nil, rule.NotTheSmell(readable.Fault("the loop runs for its effects, and only gathers their errors"))
	}
	says := fmt.Sprintf("loop only maps %s into %s", match.Short(l.From), match.Short(b.Expr))
	return write.Pipe(cmp.Or(appending.Match(l), joining.Match(l)), write.Job{Kind: kindOfValue(l, b), Says: says})
}

// kindOfValue says what the callback would return. A field or a call tells the reader
// something. A literal or a conversion repeats the types, and the element itself says nothing.
// A loop that starts from nil has no make to remove, so its call gains as little as with a literal.
func kindOfValue(l *loop.Loop, b *loop.Building) readable.Kind {
	if _, isFunc := b.Item.(*types.Signature); isFunc || l.IsElement(b.Value) && !b.Spread && len(b.Steps) == 0 {
		return readable.Conversion
	}
	repeatsType := l.IsElement(b.Value)
	switch value := b.Value.(type) {
	case *ast.CompositeLit, *ast.TypeAssertExpr, *ast.FuncLit:
		repeatsType = true
	case *ast.UnaryExpr:
		repeatsType = value.Op == token.AND
	case *ast.CallExpr:
		repeatsType = l.Info.Types[value.Fun].IsType()
	}
	switch {
	case repeatsType, b.Initial == loop.Zero && !l.Guarded():
		return readable.Literal
	case l.Kind == loop.FromMap || l.NeedsKey(b.Value):
		return readable.Keyed
	}
	return readable.Value
}
