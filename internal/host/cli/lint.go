package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"sync"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/changed"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/rule/config"
)

// A lintRun is the main job, as the command line and the nearest funclint.toml describe it.
type lintRun struct {
	*command
	fix, diff bool
	options   config.Options
	settings  *config.Settings // those of the working directory
	request   load.Request
}

func (c *command) lint(ctx context.Context, args []string) (int, error) {
	r, err := c.newLintRun(args)
	if err != nil {
		return exitFailed, err
	}
	tuneCollector()
	progress := startProgress(c.stderr)
	outcomes, err := r.analyse(ctx, progress)
	progress.stop()
	if err != nil {
		return exitFailed, err
	}
	return r.report(ctx, outcomes), nil
}

func (c *command) newLintRun(args []string) (*lintRun, error) {
	r := &lintRun{command: c, options: config.Options{Dir: c.dir}}
	flags := flag.NewFlagSet("funclint", flag.ContinueOnError)
	r.options.BindFlags(flags)
	flags.BoolVar(&r.fix, "fix", false, "apply the safe fixes")
	flags.BoolVar(&r.diff, "diff", false, "print what -fix would change, as a patch, and write nothing")
	json := flags.Bool("json", false, "the same as -format json")
	patterns, err := c.parse(flags, usage, args)
	if err != nil {
		return nil, err
	}
	if *json {
		r.options.Values = append(r.options.Values, config.Value{Key: "format", Data: "json"})
	}
	if r.settings, err = config.Load(c.dir, r.options, c.sets.CheckName); err != nil {
		return nil, err
	}
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	// A fix must not break the tests, even if they are not to be analysed.
	r.request = load.Request{Dir: c.dir, Patterns: patterns, Tags: r.settings.Tags, Tests: r.settings.Test || r.fix || r.diff}
	return r, nil
}

func (r *lintRun) analyse(ctx context.Context, progress *progress) ([]*driver.Outcome, error) {
	job := driver.Job{Options: r.options, CheckName: r.sets.CheckName, Rules: r.run, Progress: progress.set}
	var err error
	if job.Cache, err = cache.Open(os.Getenv("FUNCLINT_CACHE")); err != nil {
		return nil, err
	}
	var background sync.WaitGroup
	defer background.Wait()
	if job.Cache != nil {
		background.Go(func() {
			job.Cache.Trim()
			var err error
			if job.Binary, err = buildinfo.Hash(); err != nil {
				job.Cache = nil // Its entries could be another version's.
			}
		})
	}
	graph, err := r.load(ctx)
	if background.Wait(); err != nil {
		return nil, err
	}
	if r.fix || r.diff {
		job.Fix = driver.Writable(graph, r.request)
	}
	if rev := r.settings.NewFromRev; rev != "" {
		since, err := changed.Read(ctx, r.dir, rev)
		if err != nil {
			return nil, err
		}
		job.Keep = since.Touches
	}
	outcomes, err := driver.Run(ctx, graph, job)
	return append(outcomes, &driver.Outcome{Errors: graph.Unmatched}), err
}

// load reads the packages' metadata, having first finished any -fix that was killed while it wrote.
func (r *lintRun) load(ctx context.Context) (*load.Graph, error) {
	graph, err := load.Load(ctx, r.request)
	if err != nil || !r.fix || r.diff {
		return graph, err
	}
	writable := driver.Writable(graph, r.request)
	again := false
	for _, target := range graph.Targets {
		if p := target.Parts()[0]; writable(p, p.Dir) {
			recovered, recoverErr := disk.Recover(p.Dir, func(name string) bool { return writable(p, name) })
			again, err = again || recovered, errors.Join(err, recoverErr)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("nothing was fixed: %w", err)
	}
	if again {
		return load.Load(ctx, r.request)
	}
	return graph, nil
}
