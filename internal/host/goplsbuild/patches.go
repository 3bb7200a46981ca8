package goplsbuild

// A patch replaces some text in one of gopls's files, and adds a file beside it.
type patch struct {
	name     string
	file     string
	find     string
	replace  string // in which $0 stands for find
	addition string // the Go file that declares what replace calls
}

var patches = []patch{registerAnalyzers, extendCacheKey, mergeRepeats, useToolchainVersion}

// registerAnalyzers changes no text, but checks that gopls has the list to which it adds.
var registerAnalyzers = patch{
	name:    "register",
	file:    "internal/settings/analysis.go",
	find:    "var AllAnalyzers = ",
	replace: "$0",
	addition: `package settings

import (
	` + graftedPrefix + `goplshook"
	"` + goplsModule + `/internal/protocol"
)

func init() {
	for _, a := range goplshook.Analyzers() {
		severity := protocol.SeverityHint
		if goplshook.Warns(a) {
			severity = protocol.SeverityWarning
		}
		AllAnalyzers = append(AllAnalyzers, &Analyzer{analyzer: a, severity: severity})
	}
}
`,
}

// extendCacheKey brings funclint.toml into the key under which gopls keeps
// results on disk. Without it, not even a restart would pick up an edit.
var extendCacheKey = patch{
	name:    "key",
	file:    "internal/cache/analysis.go",
	find:    "func (an *analysisNode) cacheKey() file.Hash {\n\thasher := sha256.New()\n",
	replace: "$0\thasher.Write(funclintKey(an))\n",
	addition: `package cache

import ` + graftedPrefix + `goplshook"

func funclintKey(an *analysisNode) []byte {
	var files []string
	for _, uri := range an.ph.mp.GoFiles {
		files = append(files, uri.Path())
	}
	return goplshook.CacheKey(an.analyzers, files)
}
`,
}

// mergeRepeats drops a diagnostic of ours that repeats one of gopls's, which gets
// our fix. An analyzer could not do that: it sees neither the diagnostics of
// the others nor whether the user has turned them off.
var mergeRepeats = patch{
	name:    "repeats",
	file:    "internal/cache/analysis.go",
	find:    "func (s *Snapshot) Analyze(",
	replace: "func (s *Snapshot) analyzeWithRepeats(",
	addition: `package cache

import (
	"context"
	"slices"

	` + graftedPrefix + `goplshook"
	"` + goplsModule + `/internal/cache/metadata"
	"` + goplsModule + `/internal/progress"
	"` + goplsModule + `/internal/protocol"
)

func (s *Snapshot) Analyze(ctx context.Context, pkgs map[PackageID]*metadata.Package, reporter *progress.Tracker) ([]*Diagnostic, error) {
	all, err := s.analyzeWithRepeats(ctx, pkgs, reporter)
	type start struct {
		uri protocol.DocumentURI
		at  protocol.Position
	}
	byStart := map[start][]*Diagnostic{}
	for _, d := range all {
		byStart[start{d.URI, d.Range.Start}] = append(byStart[start{d.URI, d.Range.Start}], d)
	}
	return slices.DeleteFunc(all, func(d *Diagnostic) (repeats bool) {
		for _, other := range byStart[start{d.URI, d.Range.Start}] {
			if goplshook.Repeats(string(d.Source), d.Code, string(other.Source)) {
				// Our ignore comment would not silence the other analyzer.
				other.SuggestedFixes = slices.DeleteFunc(slices.Clone(d.SuggestedFixes), func(fix SuggestedFix) bool {
					return goplshook.Ignores(fix.Title)
				})
				repeats = true
			}
		}
		return repeats
	}), err
}
`,
}

// useToolchainVersion works around a fault of gopls v0.24. When GOTOOLCHAIN selects
// a newer Go than the one on PATH, gopls checks the newer standard library as the
// older language. That fails, and it then runs no analyzer on any package that imports it.
var useToolchainVersion = patch{
	name:    "version",
	file:    "internal/cache/check.go",
	find:    `goVersion = fmt.Sprintf("1.%d", s.View().GoVersion())`,
	replace: `goVersion = funclintGoVersion(s.View())`,
	addition: `package cache

import (
	"fmt"
	"go/version"
	"strings"
)

func funclintGoVersion(v *View) string {
	if lang := version.Lang(v.GoVersionString()); lang != "" {
		return strings.TrimPrefix(lang, "go")
	}
	return fmt.Sprintf("1.%d", v.GoVersion())
}
`,
}
