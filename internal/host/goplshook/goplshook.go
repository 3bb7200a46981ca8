// Package goplshook is what a gopls built by `funclint gopls` calls.
package goplshook

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

// Analyzers returns the analyzers to add to those of gopls.
func Analyzers() []*analysis.Analyzer {
	return suite.Analyzers(func() config.Options { return config.Options{BesideModernize: true} }, rule.Report.EditorDiagnostic)
}

// Repeats reports whether a diagnostic of the given analyzer and category says
// what one of gopls's analyzer other does, if both start at the same place.
func Repeats(analyzer, category, other string) bool {
	return other == "loopclosure" && analyzer == "capture" && (category == "loop-var" || category == "outer-var")
}

// Ignores reports whether the quick fix with this title writes an ignore comment.
func Ignores(title string) bool { return strings.HasPrefix(title, rule.IgnoreTitle) }

// Warns reports whether a's diagnostics are warnings. Those of refactorings are only hints.
func Warns(a *analysis.Analyzer) bool {
	return !slices.ContainsFunc(suite.Sets(), func(set *rule.Set) bool { return set.Name == a.Name && !set.Hazards })
}

// CacheKey returns what the results of analyzers on the package with the given
// files depend on, beyond what gopls knows: the settings, and the folder's other files.
func CacheKey(analyzers []*analysis.Analyzer, files []string) []byte {
	if len(files) == 0 || !slices.ContainsFunc(analyzers, func(a *analysis.Analyzer) bool { return a.URL == rule.Home }) {
		return nil
	}
	dir := filepath.Dir(files[0])
	var fingerprint string
	settings, err := config.Load(dir, config.Options{}, suite.All().CheckName)
	if err == nil {
		fingerprint, err = settings.Fingerprint(dir)
	}
	key := fmt.Append(nil, fingerprint, err) // The analyzers report the error.
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !source.MayBelong(entry.Name()) || slices.Contains(files, filepath.Join(dir, entry.Name())) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			key = fmt.Append(key, entry.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return key
}
