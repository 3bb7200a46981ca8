package rule

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/inspect"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/rule/config"
	"github.com/funclint/funclint/internal/rule/facts"
)

// CheckOwnName checks name if it claims to be a rule of s. An analyzer that runs
// by itself cannot know the names of the others.
func (s *Set) CheckOwnName(name string) error {
	if strings.HasPrefix(name, s.Name+"/") {
		return Sets{s}.CheckName(name)
	}
	return nil
}

// Needs returns what an analyzer must require in order to call [UnitOf].
func Needs() []*analysis.Analyzer { return []*analysis.Analyzer{inspect.Analyzer, facts.Analyzer} }

// UnitOf prepares the package of pass. It fails if the settings are wrong.
func UnitOf(pass *analysis.Pass, options config.Options, check config.NameCheck) (*Unit, error) {
	pkg := source.NewPackage(pass, pass.ResultOf[inspect.Analyzer].(*inspector.Inspector))
	pkg.Imported = pass.ResultOf[facts.Analyzer].(summary.Lookup)
	return loadUnit(pkg, options, check)
}

func loadUnit(pkg *source.Package, options config.Options, check config.NameCheck) (*Unit, error) {
	settings, err := config.Load(pkg.Dir, options, check)
	if err != nil {
		return nil, err
	}
	return NewUnit(pkg, settings, check)
}

// A sharedUnit serves all the analyzers from [NewAnalyzer] that a host runs. It
// cannot know which those are, so it leaves the names of rules for each to check.
type sharedUnit struct {
	*Unit
	names []string // in the settings and ignore comments
}

var sharedSetup = &analysis.Analyzer{
	Name:       "funclintunit",
	Doc:        "read funclint.toml and the ignore comments of a package",
	URL:        Home,
	Requires:   Needs(),
	ResultType: reflect.TypeFor[*sharedUnit](),
	Run: func(pass *analysis.Pass) (any, error) {
		var names []string
		u, err := UnitOf(pass, config.Options{}, func(name string) error {
			names = append(names, name)
			return nil
		})
		return &sharedUnit{u, names}, err
	},
}

// NewAnalyzer returns an analyzer that runs set with no help from its host.
func NewAnalyzer(set *Set) *analysis.Analyzer {
	return set.Analyzer(sharedSetup, Report.Diagnostic, func(pass *analysis.Pass) (u *Unit, err error) {
		shared := pass.ResultOf[sharedSetup].(*sharedUnit)
		u = shared.Unit
		if slices.ContainsFunc(shared.names, func(name string) bool { return set.CheckOwnName(name) != nil }) {
			// Reading them again finds where the wrong name stands.
			if u, err = loadUnit(u.Package, config.Options{}, set.CheckOwnName); err != nil {
				return nil, err
			}
		}
		return u, u.FaultError()
	})
}

// FaultError returns the unit's faults as one error, or nil.
func (u *Unit) FaultError() error {
	var all []error
	for _, fault := range u.Faults {
		all = append(all, fmt.Errorf("%s: %s", u.Fset.Position(fault.Pos), fault.Message))
	}
	return errors.Join(all...)
}

// Analyzer returns an analyzer that runs s on what unit makes of the result of
// needs. If that is nil, it reports nothing. Its own result is a *[Result].
func (s *Set) Analyzer(needs *analysis.Analyzer, present Presenter, unit func(*analysis.Pass) (*Unit, error)) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       s.Name,
		Doc:        s.Doc(),
		URL:        URL(s.Name),
		Requires:   []*analysis.Analyzer{needs},
		ResultType: reflect.TypeFor[*Result](),
		Run: func(pass *analysis.Pass) (any, error) {
			u, err := unit(pass)
			if u == nil || err != nil {
				return &Result{}, err
			}
			result, err := u.Run(s)
			if err != nil {
				return nil, err
			}
			for _, report := range result.Reports {
				pass.Report(present(report, u.Package))
			}
			return result, nil
		},
	}
}

// Doc returns the text of the analyzer's Doc field.
func (s *Set) Doc() string {
	var doc strings.Builder
	doc.WriteString(s.Summary + "\n")
	for _, r := range s.Rules {
		fmt.Fprintf(&doc, "\n%s: %s.", s.ID(r), r.Summary)
		if r.OptIn {
			doc.WriteString(" Off by default.")
		}
		doc.WriteString("\n")
	}
	return doc.String()
}
