package rule

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/config"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// A Unit is one package with its settings and ignore comments, ready for any
// number of sets to run on it, at the same time if the host likes.
type Unit struct {
	*source.Package
	Settings *config.Settings
	View     View // set by the host, before any rule runs

	// Faults are the malformed ignore comments. Their files get no fixes, since
	// the user may have meant to suppress them.
	Faults []Note
	// Skipped are the functions that are too large to analyse.
	Skipped []Note

	roots      []inspector.Cursor // what rules look at: whole files, or the declarations of those with one to skip
	directives map[*source.File]ignore.Directives
	open       map[*source.File]bool // neither generated nor excluded
	faulty     map[*source.File]bool
}

// A Note is a message about a place that is not a finding.
type Note struct {
	Pos     token.Pos
	Message string
}

// NewUnit prepares pkg. It fails if the settings do not suit its module.
func NewUnit(pkg *source.Package, settings *config.Settings, check config.NameCheck) (*Unit, error) {
	u := &Unit{
		Package:    pkg,
		Settings:   settings,
		directives: map[*source.File]ignore.Directives{},
		open:       map[*source.File]bool{},
		faulty:     map[*source.File]bool{},
	}
	var err error
	if _, err = u.Settings.PipelineFor(u.Dir); err != nil {
		return nil, err
	}
	for _, file := range u.Files {
		if !file.Generated && (u.Settings.Test || !file.IsTest()) && !u.Settings.Exclude.Match(file.Name) {
			u.addFile(file, check)
		}
	}
	return u, nil
}

func (u *Unit) addFile(file *source.File, check config.NameCheck) {
	u.open[file] = true
	directives, faults := ignore.Read(file, check)
	u.directives[file] = directives
	for _, fault := range faults {
		u.faulty[file] = true
		u.Faults = append(u.Faults, Note{fault.Pos, fault.Err.Error()})
	}
	if !u.mayBeTooLarge(file) {
		u.roots = append(u.roots, file.Cursor)
		return
	}
	for decl := range file.Cursor.Children() {
		if note, skip := u.tooLarge(decl); skip {
			u.Skipped = append(u.Skipped, note)
		} else {
			u.roots = append(u.roots, decl)
		}
	}
}

// Editable reports whether pos lies in a file that is neither generated nor excluded.
func (u *Unit) Editable(pos token.Pos) bool { return u.open[u.File(pos)] }

// Directives returns the names in the package's ignore comments.
func (u *Unit) Directives() ignore.Directives {
	var all ignore.Directives
	for _, file := range u.Files {
		all = append(all, u.directives[file]...)
	}
	return all
}

// Enabled reports whether the settings turn r, of set, on for the file that holds pos.
func (u *Unit) Enabled(set *Set, r *Rule, pos token.Pos) bool {
	return u.Settings.EnabledIn(u.File(pos).Name, set.Name, r.Name, r.OptIn)
}

// SuppressedByOther reports whether a directive other than d covers the rule id at d's comment.
func (u *Unit) SuppressedByOther(id string, d *ignore.Directive) bool {
	pos := d.Comment.Pos()
	others := slices.DeleteFunc(slices.Clone(u.directives[u.File(pos)]), func(other *ignore.Directive) bool { return other == d })
	return others.Suppress(id, pos, pos)
}
