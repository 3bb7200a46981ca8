package loop

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

// ErrNoPipeline is the reason to decline a fix that `funclint init` would allow.
var ErrNoPipeline = errors.New("no pipeline is configured: `funclint init` adds one")

// A Pipeline is the package whose helpers the fixes of this package may call.
type Pipeline struct {
	*helper.Package
	err error // why they may not
}

// Pipeline returns the configured package or, if there is none, the one that `funclint init` would write.
func (p *Pass) Pipeline() *Pipeline {
	return rule.Shared(p.Context, func(c *rule.Context) *Pipeline {
		if c.Settings.Pipeline == "" {
			return &Pipeline{Package: helper.Seq}
		}
		pkg := c.Settings.Helpers(c.Dir)
		if pkg == nil {
			return &Pipeline{err: errors.New("the pipeline is not a package that this module can import: " + c.Settings.Pipeline)}
		}
		return &Pipeline{Package: pkg}
	})
}

// PointlessWithoutPipeline lets a rule that needs a pipeline skip its matching
// in a host that never says what `funclint init` would make possible.
func (p *Pass) PointlessWithoutPipeline() bool {
	return p.Settings.Pipeline == "" && p.Settings.BesideModernize
}

// Helpers returns those of the pipeline's functions for job that can stand for
// the lifted code, the plainest first. value is the type of what that makes of an element, if anything.
func (f *Lifted) Helpers(job helper.Job, value types.Type) ([]*helper.Func, error) {
	pipeline := f.Pipeline()
	if pipeline.err != nil {
		return nil, pipeline.err
	}
	if err := pipeline.ImportableAt(f.Context.Package, f.Stmt.Pos()); err != nil {
		return nil, err
	}
	if !f.UsesKey && !f.usesElement() {
		return nil, errors.New("it does not use the elements")
	}
	var found []*helper.Func
	why := errors.New("the pipeline has no function for it")
	for _, h := range pipeline.Funcs {
		switch {
		case h.Job != job || !h.Accepts(f.KeyType, f.Elem, value):
		case f.UsesKey && h.Index == helper.NoIndex:
			why = fmt.Errorf("it uses the index: %s", f.Key.Name())
		case h.Rereads && f.Kind == FromMap && !match.EqualsItself(f.KeyType):
			why = fmt.Errorf("the key may be NaN, whose value %s.%s loses", pipeline.Name, h.Name)
		case h.Rereads && f.Kind != FromMap && f.MayWriteElements():
			why = f.MayChange(f.From)
		default:
			found = append(found, h)
		}
	}
	if len(found) == 0 {
		return nil, why
	}
	slices.SortStableFunc(found, func(a, b *helper.Func) int { return int(min(a.Index, 1) - min(b.Index, 1)) })
	return found, nil
}
