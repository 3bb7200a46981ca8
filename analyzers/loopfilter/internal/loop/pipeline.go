package loop

import (
	"errors"

	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/rule"
)

// ErrNoPipeline is the reason to decline a fix that `funclint init` would allow.
var ErrNoPipeline = WithAdvice(errors.New("no pipeline is configured"), "`funclint init` adds one")

// A Pipeline is the package whose helpers the fixes of this package may call.
type Pipeline struct {
	*helper.Package
	err error // why they may not
}

// Pipeline returns the configured package or, if there is none, the one that `funclint init` would write.
func (p *Pass) Pipeline() *Pipeline {
	return rule.Shared(p.Rule, func(c *rule.Context) *Pipeline {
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
	return p.Rule.Settings.Pipeline == "" && p.Rule.Settings.BesideModernize
}
