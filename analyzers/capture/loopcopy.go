package capture

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/rule"
)

var loopCopyRule = &rule.Rule{
	Name:    "loop-copy",
	Summary: "from Go 1.22, a goroutine writes the variable of a three-clause loop",
	Why: "At the end of each iteration, a three-clause loop copies its variables into those of the next. " +
		"That hidden read races with a goroutine's write, so the loop may skip or repeat iterations.",
	Before: `import "fmt"

func Squares(n int) {
	for i := 0; i < n; i++ {
		go func() {
			i *= i
			fmt.Println(i)
		}()
	}
}`,
	After: `import "fmt"

func Squares(n int) {
	for i := 0; i < n; i++ {
		go func() {
			square := i * i
			fmt.Println(square)
		}()
	}
}`,
	Go:     "go1.22",
	Fix:    rule.NoFix,
	Safety: "There is no fix, because the write may be meant to steer the loop.",
	Nodes:  []ast.Node{(*ast.FuncLit)(nil)},
	Check:  within(threeClauseLoops, eachCaptured("loop-copy", (*checker).loopCopy, escape.Spawned)),
}

// loopCopy reports
//
//	for i := 0; i < n; i++ { go func() { i++ }() }
func (c *checker) loopCopy(local *place.Local) {
	loop, ok := timeline.DeclaringLoop(local)
	if !ok {
		return
	}
	if _, isRange := loop.Node().(*ast.RangeStmt); isRange || !c.pkg.AtLeast(loop.Node().Pos(), "go1.22") {
		return
	}
	for _, write := range local.Accesses {
		if !write.Writes() || write.Indirect() {
			continue
		}
		for _, o := range c.events.Events(write, local.Func, c.escape.Names) {
			if o.Fn == local.Func && o.Timing == timeline.Spawned && c.events.SurvivesIteration(o, loop.Node()) {
				c.report(local.Var, rule.Finding{
					At: write.Ident.Node(),
					Message: fmt.Sprintf("goroutine writes %s while the loop at line %d copies it for the next iteration; use a variable of the goroutine's own",
						write.Place, c.line(loop)),
					Related: []analysis.RelatedInformation{related(local.Def.Node(), "each iteration ends by reading %s", local.Var.Name())},
				})
				return
			}
		}
	}
}
