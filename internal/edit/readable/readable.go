// Package readable judges whether a finished fix reads better than the code
// that it replaces. Every refactoring passes through [Style.Check].
//
// A rewrite wins when it removes something that the reader had to track and adds
// nothing. So the check does not score a fix: it parses the code before and
// after, and refuses the fix if there is more of any one burden than there was.
// How large a call may be depends on the team, and is in the table of each [Style].
package readable

import (
	"cmp"
	"errors"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
)

// ErrSibling is the reason not to rewrite one of several pieces of code that look alike.
var ErrSibling = Fault("its siblings of the same form would stay as they are; rewrite them together by hand, or keep them all")

// Fault returns the error by which a fix is declined for how it reads.
func Fault(what string) error { return errors.New("it would be harder to read: " + what) }

// Check says why change would make the code harder to read, if it would.
func (s *Style) Check(pkg *source.Package, change edit.Change) error {
	var all []*passage
	for _, c := range change {
		p := passageOf(pkg, c)
		if err := cmp.Or(p.checkWidth(s), p.checkLeftovers(), p.checkImports(s)); err != nil {
			return err
		}
		all = append(all, p)
	}
	// Code may move between files, so burdens are summed over the whole change.
	for _, b := range burdens {
		added := 0
		for _, p := range all {
			added += count(p.after, b.is) - count(p.before, b.is)
			if b.was != nil {
				added -= count(p.before, b.was)
			}
			if b.kin != nil {
				added -= max(0, count(p.before, b.kin)-count(p.after, b.kin))
			}
		}
		if added > 0 {
			return Fault("it adds " + b.name)
		}
	}
	return nil
}
