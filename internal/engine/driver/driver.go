// Package driver runs the rules over the packages that the user names, through
// the cache, and works out the fixed files. It writes none of them.
package driver

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// A Job says what to do with the packages of a graph.
type Job struct {
	Options   config.Options
	CheckName config.NameCheck
	Rules     func(*rule.Unit) (*rule.Result, error)
	// Across are the sets among those rules that get a second pass, with the whole module in view.
	Across rule.Sets

	// Fix, if not nil, asks for fixes, to the files for which it returns no error.
	Fix func(p *load.Package, filename string) error
	// Ask, if not nil, decides on each fix.
	Ask Reviewer
	// OtherBuilds asks that fixes be type-checked for other platforms and tags too.
	OtherBuilds bool
	// Keep, if not nil, chooses among findings. content has the files that are not as on disk.
	Keep func(f finding.Finding, content map[string][]byte) bool

	Cache  *cache.Cache // or nil
	Binary string       // identifies the program, for the cache

	Progress func(what string, done, total int) // or nil
}

// A Reviewer is asked about one fix at a time.
type Reviewer interface {
	// Expect is told how many fixes there are at the start. Some may make way for more.
	Expect(fixes int)
	About(fixer.Proposal) fixer.Answer
	// Done reports whether every further fix would be refused.
	Done() bool
}

// Found is what the rules have to say about a target. It is what the cache holds.
type Found struct {
	Findings []finding.Finding `json:",omitempty"`
	Declined []finding.Finding `json:",omitempty"`
	Notes    []string          `json:",omitempty"`
	// AfterInit are the loops that a safe fix would mend after `funclint init`.
	AfterInit []finding.Finding `json:",omitempty"`
	// InOtherStyle are the loops of a kind that only the functional style looks at.
	InOtherStyle []finding.Finding `json:",omitempty"`

	Contribution
}

// Add adds all of other but its facts.
func (found *Found) Add(other Found) {
	found.Findings, found.Declined = append(found.Findings, other.Findings...), append(found.Declined, other.Declined...)
	found.Notes, found.AfterInit = append(found.Notes, other.Notes...), append(found.AfterInit, other.AfterInit...)
	found.InOtherStyle, found.Leads = append(found.InOtherStyle, other.InOtherStyle...), append(found.Leads, other.Leads...)
}

// An Outcome is the result of a job for one target, or for all that the fixes across packages have touched.
type Outcome struct {
	Dir    string
	Cached bool
	Before Found
	Errors []error

	// The rest is set if the job asked for fixes and there were some.
	Files   []disk.File
	Applied []fixer.Applied
	After   Found // what remains once Files are written

	Forbidden []string // for each fix that may not be written, why not
	Withheld  []string // the fixes that would break another build
	Unchecked []string // the checks that could not be made
	answers   answers
}

// Run does the job. It returns an outcome for each target of g, and perhaps one more
// that takes over from those of several, whose files must be written together.
func Run(ctx context.Context, g *load.Graph, job Job) ([]*Outcome, error) {
	r := newRunner(g, job)
	outcomes := make([]*Outcome, len(g.Targets))
	var done atomic.Int64
	each(ctx, len(outcomes), func(i int) {
		w := r.newWork(g.Targets[i])
		w.fixing = job.Fix != nil && job.Ask == nil
		outcomes[i] = w.run()
		r.progress("packages", int(done.Add(1)), len(outcomes))
	})
	second := r.findAcross(ctx, outcomes)
	if job.Ask != nil && ctx.Err() == nil {
		job.Ask.Expect(countFixes(outcomes, second.spans))
		r.review(ctx, outcomes)
	}
	if job.OtherBuilds && ctx.Err() == nil {
		r.checkOtherBuilds(ctx, outcomes)
	}
	if ctx.Err() == nil {
		outcomes = second.finish(ctx, outcomes)
	}
	return outcomes, ctx.Err()
}

func newRunner(g *load.Graph, job Job) *runner {
	r := &runner{Job: job, graph: g, settings: config.NewLoader(job.Options, job.CheckName, g)}
	if job.Cache != nil {
		r.keys = newKeys(job.Cache, job.Binary, g)
	}
	r.summaries.graph, r.summaries.keys = g, r.keys
	return r
}

// A runner holds what the targets of a job share.
type runner struct {
	Job
	graph        *load.Graph
	settings     *config.Loader
	keys         *keys // nil without a cache
	summaries    summaries
	writable     memo[string, error]
	fingerprints memo[settingsIn, fingerprint]
}

// settingsIn are settings as they apply in one module, or in a folder outside the main ones.
type settingsIn struct {
	settings *config.Settings
	dir      string
}

type fingerprint struct {
	text string
	err  error
}

func (r *runner) progress(what string, done, total int) {
	if r.Progress != nil {
		r.Progress(what, done, total)
	}
}

// each calls do for 0 to n-1, in that order but on every processor, until ctx is done.
func each(ctx context.Context, n int, do func(i int)) {
	var next atomic.Int64
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			for i := next.Add(1) - 1; i < int64(n) && ctx.Err() == nil; i = next.Add(1) - 1 {
				do(int(i))
			}
		})
	}
	wg.Wait()
}
