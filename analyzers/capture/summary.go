package capture

import (
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summarise"
	"github.com/funclint/funclint/internal/proof/summary"
)

func init() { summarise.Register(addSharing) }

// A summariser describes the functions of one package for its importers.
type summariser struct {
	order  *order.Analysis
	escape *escape.Analysis
	touch  *touch.Analysis
}

func newSummariser(pkg *source.Package) *summariser {
	ordering := order.New(pkg)
	return &summariser{ordering, escape.New(pkg, ordering), touch.New(pkg, ordering)}
}

// addSharing adds to f what the function declared at fn does that bears on races.
func addSharing(f *summary.Func, pkg *source.Package, fn inspector.Cursor) {
	s := source.Shared(pkg, newSummariser)
	f.Sync = s.order.Sync(fn)
	for i, touches := range s.touch.Of(fn) {
		if len(touches) > 0 {
			f.Describe(i).Touches = touches
		}
	}
	_, f.GoesParallel = s.escape.GoesParallel(fn)
	for i := range place.For(pkg).Signature(fn).Params().Len() {
		if t := s.escape.Treats(fn, i); t.Callback != summary.NotKnown {
			f.Describe(i).Treatment = t
		}
	}
}
