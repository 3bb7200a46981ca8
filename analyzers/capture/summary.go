package capture

import (
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summarise"
	"github.com/funclint/funclint/internal/proof/summary"
)

func init() { summarise.Register(addSharing) }

// addSharing adds to f what the function declared at fn does that bears on races.
func addSharing(f *summary.Func, pkg *source.Package, fn inspector.Cursor) {
	does, escapes := touch.For(pkg).Of(fn), escape.For(pkg)
	f.Synchronises, f.Waits = does.Synchronises, does.Waits
	for i, touches := range does.Touches {
		if len(touches) > 0 {
			f.Describe(i).Touches = touches
		}
	}
	_, f.GoesParallel = escapes.GoesParallel(fn)
	for i := range escapes.Signature(fn).Params().Len() {
		if t := escapes.Treats(fn, i); t.Callback != summary.NotKnown {
			f.Describe(i).Treatment = t
		}
	}
}
