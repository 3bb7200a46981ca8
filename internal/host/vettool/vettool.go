// Package vettool makes the command a tool for `go vet -vettool` and `go fix -fixtool`.
package vettool

import (
	"crypto/sha256"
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
	"github.com/funclint/funclint/internal/rule/config"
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
	analyzers := suite.Analyzers(func() config.Options { return options })
	if slices.Contains(os.Args, "-fix") || slices.Contains(os.Args, "-fix=true") {
		fixAsOne(analyzers, &options)
	}
	for _, a := range analyzers {
		a.Run = loudly(a.Run)
	}
	unitchecker.Main(analyzers...)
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
