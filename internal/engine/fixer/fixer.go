// Package fixer applies the fixes of a package in memory, round after round,
// and keeps only those after which the package still type-checks.
package fixer

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/exports"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/rule"
)

// maxRounds bounds the work should two rules undo each other. Real code needs
// as many rounds as its rewrites nest, which is seldom more than three.
const maxRounds = 50

// An Analysis is a checked package and what the rules found in it.
type Analysis struct {
	*load.Checked
	Unit   *rule.Unit
	Result *rule.Result
}

// Applied is a fix that was made.
type Applied struct {
	Rule         string
	LinesRemoved int // less those added, imports aside
}

// A Fixer fixes one part of a target.
type Fixer struct {
	Target  *load.Target
	Analyse func(*load.Checked) (*Analysis, error)
	// Wanted reports whether a finding's fix should be applied.
	Wanted func(*Analysis, rule.Report) bool
	// Ask, if not nil, decides on each wanted fix.
	Ask func(Proposal) Answer
	// Elsewhere, if not nil, type-checks the changed files in other builds.
	Elsewhere func(overlay map[string][]byte) error

	// Overlay is the new content of the files that have changed.
	Overlay map[string][]byte
	// Applied are the fixes that were made.
	Applied []Applied
	// Bugs describes the fixes that were withheld because they do not type-check.
	Bugs []error
	// Withheld describes those that fail only in another build.
	Withheld []string

	api      []byte   // what importers saw at the start; nil if there can be none
	tested   []string // the names that the external tests may use
	withheld map[string]bool
	refusals []refusal
}

// Run fixes a and returns the analysis of the result. It releases every other
// analysis, a included. After an error it returns none, and Overlay is of no use.
func (f *Fixer) Run(a *Analysis) (*Analysis, error) {
	f.Overlay, f.withheld = map[string][]byte{}, map[string]bool{}
	for range maxRounds {
		fixes := f.choose(a)
		if len(fixes) == 0 {
			return a, nil
		}
		withheld := len(f.withheld)
		best := f.largest(a, attempt{}, fixes)
		if best.checked == nil {
			if len(f.withheld) == withheld {
				return a, nil
			}
			continue // Fixes that the withheld ones overlapped now have their turn.
		}
		f.moveRefusals(a.Unit.Package, best.fixes)
		a.Release()
		maps.Copy(f.Overlay, best.changed)
		for _, fix := range best.fixes {
			if fix.Message != ignoring {
				f.Applied = append(f.Applied, Applied{fix.Rule, fix.Change.LinesRemoved()})
			}
		}
		var err error
		if a, err = f.Analyse(best.checked); err != nil {
			best.checked.Release()
			return nil, err
		}
	}
	return a, nil
}

// choose returns the fixes of one round.
func (f *Fixer) choose(a *Analysis) []rule.Report {
	wanted := func(r rule.Report) bool { return !f.withheld[identity(r)] && f.Wanted(a, r) }
	if f.Ask != nil {
		return f.review(a, wanted)
	}
	return a.Result.Compatible(wanted)
}

// identity recognises a fix in a later round, when its position has moved.
func identity(r rule.Report) string {
	parts := []string{r.Rule, r.Message}
	for _, c := range r.Change {
		parts = append(parts, c.File.Name, c.File.FuncName(c.File.Token.Pos(c.Edits[0].Start)))
		for _, e := range c.Edits {
			parts = append(parts, string(c.File.Content()[e.Start:e.End]), e.Text)
		}
	}
	return strings.Join(parts, "\x00")
}

// An attempt is a set of fixes that type-checks.
type attempt struct {
	fixes   []rule.Report
	changed map[string][]byte
	checked *load.Checked // nil for the empty set
}

// largest adds to good as many of more as type-check with it, by halving. A fix
// that fails even by itself is withheld; one that fails only in company waits
// for the next round.
func (f *Fixer) largest(a *Analysis, good attempt, more []rule.Report) attempt {
	all, err := f.try(a, slices.Concat(good.fixes, more))
	switch {
	case err == nil:
		if good.checked != nil {
			good.checked.Release()
		}
		return all
	case len(more) > 1:
		return f.largest(a, f.largest(a, good, more[:len(more)/2]), more[len(more)/2:])
	case len(good.fixes) > 0:
		var alone attempt
		if alone, err = f.try(a, more); err == nil {
			alone.checked.Release()
			return good
		}
	}
	r := more[0]
	f.withheld[identity(r)] = true
	cause, _, _ := strings.Cut(err.Error(), "\n")
	if _, ok := errors.AsType[elsewhereError](err); ok {
		f.Withheld = append(f.Withheld, fmt.Sprintf("%s: the fix of %s was withheld, because it would break the build %s", a.Unit.Position(r.Pos), r.Rule, cause))
		return good
	}
	f.Bugs = append(f.Bugs, fmt.Errorf("%s: the fix of %s was withheld, because the result does not type-check: %s; this is a bug in funclint, please report it",
		a.Unit.Position(r.Pos), r.Rule, cause))
	return good
}

func (f *Fixer) try(a *Analysis, fixes []rule.Report) (attempt, error) {
	changed := map[string][]byte{}
	for file, edits := range rule.Edits(a.Unit.Package, fixes) {
		changed[file.Name] = Rewrite(file.Content(), edits)
	}
	overlay := maps.Clone(a.Content)
	maps.Copy(overlay, changed)
	checked, err := a.Check(overlay)
	if err != nil {
		return attempt{}, err
	}
	if err := f.checkOthers(a, checked, overlay); err != nil {
		checked.Release()
		return attempt{}, err
	}
	if f.Elsewhere != nil {
		if err := f.Elsewhere(overlay); err != nil {
			checked.Release()
			return attempt{}, elsewhereError{err}
		}
	}
	return attempt{fixes, changed, checked}, nil
}

// An elsewhereError is from another build than the user's.
type elsewhereError struct{ error }

// checkOthers makes sure that the package also builds without its tests, and
// that its importers and external tests, which were checked against its old
// form, see no difference. That spares checking them again.
func (f *Fixer) checkOthers(before *Analysis, after *load.Checked, overlay map[string][]byte) error {
	t := f.Target
	if after.Package == t.External {
		return nil
	}
	if t.External != nil {
		if f.tested == nil {
			f.tested = t.External.ExportedWords()
		}
		old, _ := exports.OfSome(before.Types, exports.API, f.tested)
		if now, _ := exports.OfSome(after.Types, exports.API, f.tested); !bytes.Equal(old, now) {
			return errAPI
		}
	}
	if t.Plain == nil {
		return nil
	}
	plain := after.Types
	if after.Package == t.Internal {
		var err error
		if plain, err = t.Plain.VerifiedTypes(overlay); err != nil {
			return err
		}
	}
	if f.api == nil {
		if old, err := t.Plain.Types(); err == nil && t.Plain.Name != "main" {
			f.api, _ = exports.Of(old, exports.API)
		}
	}
	if now, _ := exports.Of(plain, exports.API); f.api != nil && !bytes.Equal(f.api, now) {
		return errAPI
	}
	return nil
}

var errAPI = errors.New("the package's exported API changes")
