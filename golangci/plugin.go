// Package golangci registers funclint as a golangci-lint module plugin.
//
// Its settings in .golangci.yml have the keys of funclint.toml, and win over
// that file. One more, config, names the file to read instead of the nearest.
package golangci

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/config"
)

const name = "funclint"

func init() { register.Plugin(name, New) }

// New returns the plugin with the given settings, as golangci-lint decodes them from YAML.
func New(settings any) (register.LinterPlugin, error) {
	options, err := decode(settings)
	if err != nil {
		return nil, fmt.Errorf("settings of %s: %w", name, err)
	}
	return plugin{options}, nil
}

func decode(settings any) (options config.Options, err error) {
	values, err := register.DecodeSettings[map[string]any](settings)
	if err != nil {
		return options, err
	}
	options.BesideModernize = true
	if options.Dir, err = os.Getwd(); err != nil {
		return options, err
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if file, ok := values[key].(string); ok && key == "config" {
			options.File = file
		} else {
			options.Values = append(options.Values, config.Value{Key: key, Data: values[key]})
		}
	}
	return options, options.Validate(suite.All().CheckName)
}

type plugin struct{ options config.Options }

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

// BuildAnalyzers returns all the rules as one analyzer, since the fixes of a
// file have to be planned together.
//
// golangci-lint keys its cache by the names of the analyzers. A second, idle
// one carries the settings files in its name, so that editing them takes effect.
func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	return []*analysis.Analyzer{{
		Name:     name,
		Doc:      "replace throwaway types and hand-rolled loops with func values, and find closures that capture the wrong variable",
		URL:      rule.Home,
		Requires: rule.Needs(),
		Run:      p.run,
	}, {
		Name: name + "_" + p.options.Fingerprint(),
		Doc:  "make funclint.toml part of the cache key",
		Run:  func(*analysis.Pass) (any, error) { return nil, nil },
	}}, nil
}

func (p plugin) run(pass *analysis.Pass) (any, error) {
	unit, err := rule.UnitOf(pass, p.options, suite.All().CheckName)
	if err != nil {
		return nil, err
	}
	suite.ReportFaults(pass, unit, nil)
	result, err := suite.Run(unit)
	if err != nil {
		return nil, err
	}
	for _, d := range diagnostics(unit.Package, result) {
		pass.Report(d)
	}
	return nil, nil
}
