package driver_test

import (
	"flag"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/config"
	"github.com/funclint/funclint/internal/load"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/suite"
)

var shareModule = flag.String("module", "", "run BenchmarkShare on the module in this folder, not on std")

// BenchmarkShare reports what the analyzers cost as a percentage of parsing and
// type-checking the same packages. The inspector, which a host builds once for all
// its analyzers, is given apart. The collector runs between packages, off the clock.
func BenchmarkShare(b *testing.B) {
	request := load.Request{Dir: ".", Patterns: []string{"std"}, Tests: true}
	if *shareModule != "" {
		request.Dir, request.Patterns = *shareModule, []string{"./..."}
	}
	graph, err := load.Load(b.Context(), request)
	must(b, err)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	spent := stopwatch{}
	for b.Loop() {
		for i, target := range graph.Targets {
			for _, p := range target.Parts() {
				spent.analyse(b, p)
			}
			if target.Release(); i%16 == 0 {
				runtime.GC()
			}
		}
	}
	share := func(name string) float64 { return 100 * spent[name].Seconds() / spent["check"].Seconds() }
	total := share("setup")
	for _, set := range suite.Sets() {
		b.ReportMetric(share(set.Name), "%"+set.Name)
		total += share(set.Name)
	}
	b.ReportMetric(total, "%all")
	b.ReportMetric(share("inspector"), "%inspector")
}

// A stopwatch adds up the time of each step.
type stopwatch map[string]time.Duration

func (s stopwatch) time(step string, f func()) {
	start := time.Now()
	f()
	s[step] += time.Since(start)
}

func (s stopwatch) analyse(b *testing.B, p *load.Package) {
	// A first check loads the imports and runs cgo, which are not to be timed.
	checked, err := p.Check(nil)
	must(b, err)
	checked.Release()

	var in *inspector.Inspector
	var unit *rule.Unit
	s.time("check", func() { checked, err = p.Check(nil) })
	must(b, err)
	defer checked.Release()
	s.time("inspector", func() { in = inspector.New(checked.Syntax) })
	s.time("setup", func() { unit, err = rule.NewUnit(checked.Pass(), in, config.Options{}, suite.All().CheckName) })
	must(b, err)
	for _, set := range suite.Sets() {
		s.time(set.Name, func() { _, err = unit.Run(set) })
		must(b, err)
	}
}
