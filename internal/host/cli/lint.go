package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/changed"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/host/scaffold"
	"github.com/funclint/funclint/internal/rule/config"
)

// A lintRun is the main job, as the command line and the nearest funclint.toml describe it.
type lintRun struct {
	*command
	fix, diff, interactive bool
	options                config.Options
	settings               *config.Settings // those of the working directory
	args                   []string         // patterns and files
	named                  bool             // the user gave some

	copies    scaffold.Copies
	forInit   bool // only the functions that fixes call are wanted
	writes    writes
	reviewer  *reviewer // nil without -i
	covered   coverage
	leftOut   []string // named files that the build does not compile
	unvisited int      // modules of the workspace that ./... does not reach
}

func (c *command) lint(ctx context.Context, args []string) (int, error) {
	r, err := c.newLintRun(args)
	if err != nil {
		return exitFailed, err
	}
	defer r.copies.Close()
	tuneCollector()
	progress := startProgress(c.stderr)
	defer progress.stop()
	return r.writes.abandonOnInterrupt(ctx, func() (int, error) {
		outcomes, err := r.analyse(ctx, progress)
		progress.stop()
		if err != nil {
			return exitFailed, err
		}
		if r.reviewer != nil {
			r.reviewer.offerToDisable()
		}
		return r.report(ctx, outcomes), nil
	})
}

func (c *command) newLintRun(args []string) (*lintRun, error) {
	r := &lintRun{command: c, options: config.Options{Dir: c.dir}}
	flags := flag.NewFlagSet("funclint", flag.ContinueOnError)
	r.options.BindFlags(flags)
	flags.BoolVar(&r.fix, "fix", false, "apply the safe fixes")
	flags.BoolVar(&r.diff, "diff", false, "print what -fix would change, as a patch, and write nothing")
	flags.BoolVar(&r.interactive, "i", false, "with -fix or -diff, ask about each fix")
	flags.String("C", "", "change to this `folder` first") // changeDir has taken it; this is for the usage.
	json := flags.Bool("json", false, "the same as -format json")
	patterns, err := c.parse(flags, usage, args)
	if err != nil {
		return nil, err
	}
	if *json {
		r.options.Values = append(r.options.Values, config.Value{Key: "format", Data: "json"})
	}
	r.options.ExtendsCopy = r.fix || r.diff
	if r.settings, err = config.Load(c.dir, r.options, c.sets.CheckName); err != nil {
		return nil, err
	}
	if r.interactive && !r.fix && !r.diff {
		return nil, errors.New("-i chooses among fixes; use it with -fix or -diff")
	}
	if r.args, r.named = patterns, len(patterns) > 0; !r.named {
		r.args = []string{"./..."}
	}
	return r, nil
}

// analyse does the job for each module or workspace in turn.
func (r *lintRun) analyse(ctx context.Context, progress *progress) ([]*driver.Outcome, error) {
	job := driver.Job{Options: r.options, CheckName: r.sets.CheckName, Rules: r.run, Across: r.sets, Progress: progress.set, OtherBuilds: !r.forInit}
	if r.interactive {
		r.reviewer = newReviewer(ctx, r, progress)
		job.Ask = r.reviewer
	}
	results, err := cache.Open(os.Getenv("FUNCLINT_CACHE"))
	if err != nil {
		return nil, err
	}
	binary := sync.OnceValues(func() (string, error) {
		results.Trim()
		return buildinfo.Hash()
	})
	if results != nil {
		var background sync.WaitGroup
		defer background.Wait()
		background.Go(func() { _, _ = binary() })
	}
	var only func(dir string) bool
	if rev := r.settings.NewFromRev; rev != "" {
		since, err := changed.Read(ctx, r.dir, rev)
		if err != nil {
			return nil, err
		}
		job.Keep, only = since.Touches, since.InFolder
	}

	var all []*driver.Outcome
	requests := load.Locate(r.dir, r.args)
	for _, request := range requests {
		if request.Only = only; r.options.ExtendsCopy {
			request.Substitute = r.copies.Complete
		}
		graph, err := r.load(ctx, request)
		if err != nil && (len(requests) == 1 || ctx.Err() != nil) {
			return nil, err
		} else if err != nil {
			all = append(all, &driver.Outcome{Errors: []error{err}})
			continue
		}
		if results != nil {
			// Without the hash, the entries could be another version's.
			if job.Binary, err = binary(); err == nil {
				job.Cache = results
			}
		}
		if r.fix || r.diff {
			job.Fix = driver.Writable(graph)
		}
		outcomes, err := driver.Run(ctx, graph, job)
		if err != nil {
			return nil, err
		}
		all = append(append(all, outcomes...), &driver.Outcome{Errors: graph.Unmatched})
		r.covered.add(graph)
		r.leftOut = append(r.leftOut, graph.LeftOut...)
		if !r.named && only == nil && graph.Env.InModule() {
			r.unvisited += unvisited(graph)
		}
	}
	return r.withCopies(all)
}

// unvisited counts the modules of the workspace that have no target in g.
func unvisited(g *load.Graph) int {
	return len(slices.DeleteFunc(config.WorkspaceModules(g.Env.GOWORK), func(root string) bool {
		return root == filepath.Dir(g.Env.GOMOD) || slices.ContainsFunc(g.Targets, func(t *load.Target) bool {
			module := t.Parts()[0].Module
			return module != nil && module.Dir == root
		})
	}))
}

// load reads the packages' metadata, having first finished any -fix that was killed while it wrote.
func (r *lintRun) load(ctx context.Context, request load.Request) (*load.Graph, error) {
	settings := r.settings
	if request.Module != "" {
		var err error
		if settings, err = config.Load(request.Module, r.options, r.sets.CheckName); err != nil {
			return nil, err
		}
	}
	// A fix must not break the tests, even if they are not to be analysed.
	request.Tags, request.Tests = settings.Tags, settings.Test || r.fix || r.diff
	graph, err := load.Load(ctx, request)
	if err != nil || !r.fix || r.diff {
		return graph, err
	}
	again := false
	r.writes.do(ctx, func() bool {
		again, err = driver.Recover(graph)
		return again
	})
	if err != nil {
		return nil, fmt.Errorf("nothing was fixed in %s: %w", request.WorkDir(), err)
	}
	if again {
		return load.Load(ctx, request)
	}
	return graph, nil
}
