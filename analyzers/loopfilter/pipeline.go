package loopfilter

import (
	"errors"
	"go/types"

	"github.com/funclint/funclint/internal/rule"
)

var (
	errNoPipeline = errors.New("no pipeline is configured: `funclint init` adds one")
	errNotInLo    = errors.New("samber/lo has no function for it")
)

// pipeline returns the package that the loop's replacement may call.
func (l *loop) pipeline() (rule.Pipeline, error) {
	pipeline, ok := l.Pipeline(l.stmt.Pos())
	if !ok {
		return rule.Pipeline{}, errNoPipeline
	}
	return pipeline, l.needsGo("go1.18")
}

// pointlessWithoutPipeline lets a rule that needs a pipeline skip its matching
// if there is none, unless near misses are wanted.
func (p *pass) pointlessWithoutPipeline() bool { return p.Settings.Pipeline == "" && !p.Settings.Why }

// needsSeq checks that the pipeline is seq.
func (l *loop) needsSeq() error {
	pipeline, err := l.pipeline()
	if err == nil && pipeline.Lo {
		return errNotInLo
	}
	return err
}

// piped names a function of the pipeline package.
func (w *writer) piped(name string) string {
	pipeline, err := w.pipeline()
	w.fix.Fail(err)
	return w.fix.Qualify(w.stmt.Pos(), pipeline.Path, name)
}

// isSeqFunc reports whether fn belongs to the module's copy of seq.
func (p *pass) isSeqFunc(fn *types.Func) bool {
	return fn.Pkg() != nil && fn.Pkg().Path() == p.Settings.Pipeline && fn.Pkg().Name() != "lo"
}
