package source

import (
	"go/types"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Summary returns what is known of fn without its source: from the table, or
// else from the summary of its package. The result is never nil.
func (p *Package) Summary(fn *types.Func) *summary.Func {
	fn = fn.Origin()
	known := *Shared(p, func(*Package) *summaries { return &summaries{} })
	if known[fn] == nil {
		f := stdlib.Summary(fn)
		if f == nil && fn.Pkg() != nil && fn.Pkg() != p.Types {
			if imported := p.Imported(fn.Pkg()); imported != nil {
				f = imported.Func(fn.FullName())
			}
		}
		if known[fn] = f; f == nil {
			known[fn] = new(summary.Func)
		}
	}
	return known[fn]
}

// MayInitialise reports whether merely importing the other package may do something that a program can notice.
func (p *Package) MayInitialise(other *types.Package) bool {
	if stdlib.IsPublicPath(other.Path()) {
		return stdlib.Registers(other.Path())
	}
	known := p.Imported(other)
	return other.Path() != "C" && (known == nil || !known.Inert)
}

type summaries map[*types.Func]*summary.Func
