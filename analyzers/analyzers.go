// Package analyzers lists funclint's analyzers, for any analysis driver:
//
//	multichecker.Main(analyzers.All()...)
//
// Each is also available by itself, as the Analyzer of a package below this one.
package analyzers

import (
	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// All returns the five analyzers, and one that checks ignore comments. They
// take their settings from the funclint.toml in or above each package's folder.
func All() []*analysis.Analyzer {
	return suite.Analyzers(func() config.Options { return config.Options{} }, rule.Report.Diagnostic)
}
