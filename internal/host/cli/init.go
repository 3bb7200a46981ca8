package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/host/scaffold"
	"github.com/funclint/funclint/internal/rule/config"
)

const initUsage = `Usage: funclint init [-style STYLE | -update]

init sets the module up for fixes that call a pipeline: its own helpers,
samber/lo, or a copy of the functions of seq that its fixes need.

`

func (c *command) initModule(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("funclint init", flag.ContinueOnError)
	update := flags.Bool("update", false, "refresh the module's copy of seq, unless it has been edited")
	style := flags.String("style", "", "the `style` of the fixes: plain, or functional, which is the default where the module calls such helpers already")
	rest, err := c.parse(flags, initUsage, args)
	var setup *scaffold.Setup
	switch {
	case err != nil:
		return err
	case len(rest) > 0 || *update && *style != "":
		return errors.New("funclint init takes no arguments but -style or -update")
	case *update:
		setup, err = scaffold.Update(c.dir, c.sets.CheckName)
	default:
		setup, err = scaffold.Init(c.dir, config.Style(*style), c.sets.CheckName)
	}
	for _, line := range setup.Said {
		c.print(c.shorten(line) + "\n")
	}
	if err != nil || !setup.HasCopy {
		return err
	}
	return c.fillCopy(ctx, setup)
}

// fillCopy works out the module's fixes, and gives its copy of seq the functions that they call.
func (c *command) fillCopy(ctx context.Context, setup *scaffold.Setup) error {
	r, err := c.newLintRun([]string{"-diff", filepath.Join(setup.Root, "...")})
	if err != nil {
		return err
	}
	defer r.copies.Close()
	r.options.Values = []config.Value{{Key: "pipeline", Data: setup.Pipeline}, {Key: "style", Data: string(setup.Style)}}
	for _, set := range c.sets {
		if set != loopfilter.Rules {
			r.options.Values = append(r.options.Values, config.Value{Key: "disable", Data: set.Name})
		}
	}
	r.forInit = true
	progress := startProgress(c.stderr)
	outcomes, err := r.analyse(ctx, progress)
	progress.stop()
	if ctx.Err() != nil {
		c.note("funclint: interrupted; `funclint -fix` adds the functions that its fixes need\n")
		c.failed.Store(true)
		return nil
	}
	if err != nil || slices.ContainsFunc(outcomes, func(o *driver.Outcome) bool { return len(o.Errors) > 0 }) {
		c.print("some packages could not be analysed; `funclint` says why, and `funclint -fix` adds the functions that they need\n")
	}
	additions, err := r.copies.Additions(fixedFiles(outcomes))
	if err != nil {
		return err
	}
	for _, a := range additions {
		if err := disk.Replace(filepath.Dir(a.Name), []disk.File{a.File}); err != nil {
			return err
		}
		c.print(c.shorten(describe(a)) + "\n")
	}
	return nil
}

func fixedFiles(outcomes []*driver.Outcome) []disk.File {
	var fixed []disk.File
	for _, o := range outcomes {
		fixed = append(fixed, o.Files...)
	}
	return fixed
}

func describe(a scaffold.Addition) string {
	return fmt.Sprintf("added %s to %s", strings.Join(a.Added, ", "), a.Name)
}

// withCopies gives the copies of seq the functions that the fixed files call:
// at once for -fix, since those files need them, and for -diff as further outcomes.
func (r *lintRun) withCopies(outcomes []*driver.Outcome) ([]*driver.Outcome, error) {
	additions, err := r.copies.Additions(fixedFiles(outcomes))
	if err != nil {
		return nil, err
	}
	for _, a := range additions {
		o := &driver.Outcome{Dir: filepath.Dir(a.Name), Files: []disk.File{a.File}}
		switch {
		case r.diff:
			outcomes = append(outcomes, o)
		case r.write(context.Background(), o): // One more function does no harm, even if the run is interrupted next.
			outcomes = append(outcomes, &driver.Outcome{Unchecked: []string{describe(a)}})
		default:
			return nil, fmt.Errorf("nothing was fixed: %w", errors.Join(o.Errors...))
		}
	}
	return outcomes, nil
}
