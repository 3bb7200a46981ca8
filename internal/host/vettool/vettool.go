// Package vettool makes the command a tool for `go vet -vettool` and `go fix -fixtool`.
package vettool

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
	"github.com/funclint/funclint/internal/rule/facts"
)

// Invoked reports whether args are those with which the go command runs a tool.
func Invoked(args []string) bool {
	if len(args) == 0 {
		return false
	}
	last := args[len(args)-1]
	info, err := os.Stat(last)
	return last == "-V=full" || last == "-flags" || filepath.Ext(last) == ".cfg" && err == nil && !info.IsDir()
}

// Main analyses the one package that the go command describes, and exits.
func Main() {
	if os.Args[1] == "-V=full" {
		id, err := identity()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("funclint version devel buildID=%x\n", id)
		os.Exit(0)
	}
	var options config.Options
	options.BindRuleFlags(flag.CommandLine)
	analyzers := suite.Analyzers(func() config.Options { return options }, rule.Report.Diagnostic)
	if unit := readUnit(os.Args[len(os.Args)-1]); unit.VetxOnly {
		onlySummarise(analyzers, facts.OwnModule(unit.ModulePath, unit.ModuleVersion))
	} else if slices.Contains(os.Args, "-fix") || slices.Contains(os.Args, "-fix=true") {
		fixAsOne(analyzers, &options)
	}
	for _, a := range analyzers {
		a.Run = loudly(a.Run)
	}
	unitchecker.Main(analyzers...)
}

// A unit is the part of the go command's description of a package that says how much is wanted.
type unit struct {
	VetxOnly                  bool // the package is only a dependency of those that the user named
	ModulePath, ModuleVersion string
}

func readUnit(name string) (u unit) {
	if content, err := os.ReadFile(name); err == nil {
		_ = json.Unmarshal(content, &u) // The driver reads it too, and reports what is wrong.
	}
	return u
}

// onlySummarise leaves analyzers nothing to do but, for one of the user's own
// packages, to have it summarised. The driver would run in full each that leads to a fact.
func onlySummarise(analyzers []*analysis.Analyzer, own bool) {
	for _, a := range analyzers {
		a.Requires, a.ResultType = nil, nil
		a.Run = func(*analysis.Pass) (any, error) { return nil, nil }
		if own {
			a.Requires = []*analysis.Analyzer{facts.Analyzer}
		}
	}
}

// loudly ends the process on an error or on a fault in the settings or ignore
// comments. With -fix the driver would pass over both in silence.
func loudly(run func(*analysis.Pass) (any, error)) func(*analysis.Pass) (any, error) {
	return func(pass *analysis.Pass) (any, error) {
		report := pass.Report
		pass.Report = func(d analysis.Diagnostic) {
			if d.Category == suite.FaultCategory {
				log.Fatalf("%s: %s", pass.Fset.Position(d.Pos), d.Message)
			}
			report(d)
		}
		result, err := run(pass)
		if err != nil {
			log.Fatal(err)
		}
		return result, nil
	}
}

// identity is what the go command knows the tool by when it caches results.
func identity() ([]byte, error) {
	binary, err := buildinfo.Hash()
	if err != nil {
		return nil, err
	}
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256([]byte(binary + config.Options{Dir: dir}.Fingerprint()))
	return sum[:], nil
}
