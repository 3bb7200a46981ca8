package driver_test

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/inspect"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
	"github.com/funclint/funclint/internal/rule/facts"
)

var shareModule = flag.String("module", "", "run BenchmarkShare on the module in this folder, not on std")

// BenchmarkShare reports what the analyzers cost as a percentage of parsing and
// type-checking the same packages as go vet and golangci-lint do it, but with the
// imports at no cost. The inspector, which a host builds once for all its analyzers,
// is given apart, as are summaries. The collector runs between packages, off the clock.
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
	b.ReportMetric(share("summary"), "%summary")
}

// A stopwatch adds up the processor time of each step.
type stopwatch map[string]time.Duration

func (s stopwatch) time(step string, f func()) {
	start := processorTime()
	f()
	s[step] += processorTime() - start
}

func (s stopwatch) analyse(b *testing.B, p *load.Package) {
	loaded, err := p.Check(nil)
	must(b, err)
	defer loaded.Release()
	imports := importsOf(loaded)
	if imports["C"] != nil {
		return // A host would check cgo's translation.
	}

	var (
		pass *analysis.Pass
		in   *inspector.Inspector
		unit *rule.Unit
	)
	s.time("check", func() { pass = checkAsHost(b, loaded, imports) })
	s.time("inspector", func() { in = inspector.New(pass.Files) })
	s.time("setup", func() {
		var settings *config.Settings
		if settings, err = config.Load(p.Dir, config.Options{}, suite.All().CheckName); err == nil {
			unit, err = rule.NewUnit(source.NewPackage(pass, in), settings, suite.All().CheckName)
		}
	})
	must(b, err)
	for _, set := range suite.Sets() {
		analyzer := set.Analyzer(inspect.Analyzer, rule.Report.Diagnostic, func(*analysis.Pass) (*rule.Unit, error) { return unit, nil })
		s.time(set.Name, func() { _, err = analyzer.Run(pass) })
		must(b, err)
	}
	if p.InMainModule() && p.Name != "main" {
		s.time("summary", func() { _, err = facts.Summarise(pass, unit.Imported) })
		must(b, err)
	}
}

func checkAsHost(b *testing.B, loaded *load.Checked, imports importMap) *analysis.Pass {
	pass := &analysis.Pass{Fset: token.NewFileSet(), TypesSizes: loaded.Pass().TypesSizes, ReadFile: os.ReadFile}
	pass.Report = func(analysis.Diagnostic) {}
	pass.Fset.AddFile("imports", -1, loaded.Pass().Fset.Base()) // so that no position is that of an imported object
	for _, name := range loaded.Files {
		file, err := parser.ParseFile(pass.Fset, name, nil, parser.ParseComments)
		must(b, err)
		pass.Files = append(pass.Files, file)
	}
	pass.TypesInfo = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{}, Scopes: map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, FileVersions: map[*ast.File]string{},
	}
	conf := types.Config{Importer: imports, GoVersion: loaded.Types.GoVersion(), Sizes: pass.TypesSizes}
	var err error
	pass.Pkg, err = conf.Check(loaded.Path, pass.Fset, pass.Files, pass.TypesInfo)
	must(b, err)
	return pass
}

// An importMap holds packages by the path that source code imports.
type importMap map[string]*types.Package

func (m importMap) Import(path string) (*types.Package, error) { return m[path], nil }

func importsOf(loaded *load.Checked) importMap {
	imports := importMap{}
	for _, file := range loaded.Syntax {
		for _, spec := range file.Imports {
			imports[source.ImportPath(spec)] = loaded.Info.PkgNameOf(spec).Imported()
		}
	}
	return imports
}
