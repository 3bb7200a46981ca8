package ignore

import (
	"go/ast"
	"go/token"
	"strings"
	"sync/atomic"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/config"
)

// A Directive is one name in an ignore comment.
type Directive struct {
	Comment *ast.Comment
	Kind    Kind
	Name    string // "all", an analyzer, or analyzer/rule

	from, to token.Pos // the lines that it covers
	used     atomic.Bool
}

// Used reports whether the directive has suppressed anything.
func (d *Directive) Used() bool { return d.used.Load() }

// Names reports whether the directive's name stands for the rule analyzer/rule.
func (d *Directive) Names(id string) bool {
	return d.Name == config.All || d.Name == id || strings.HasPrefix(id, d.Name+"/")
}

// A Fault is a malformed ignore comment.
type Fault struct {
	Pos token.Pos
	Err error
}

// Directives are those of one file.
type Directives []*Directive

// Suppress reports whether a directive covers the rule analyzer/rule anywhere in
// [from, to], and marks those that do as used.
func (all Directives) Suppress(id string, from, to token.Pos) bool {
	found := false
	for _, d := range all {
		if d.from <= to && from <= d.to && d.Names(id) {
			d.used.Store(true)
			found = true
		}
	}
	return found
}

// Read returns the directives of file, whose names must pass check.
func Read(file *source.File, check config.NameCheck) (Directives, []Fault) {
	var all Directives
	var faults []Fault
	for _, group := range file.Syntax.Comments {
		for _, c := range group.List {
			kind, names, err := Parse(c.Text)
			if err != nil {
				faults = append(faults, Fault{c.Pos(), err})
			}
			for _, name := range names {
				if name != config.All {
					if err := check(name); err != nil {
						faults = append(faults, Fault{c.Pos(), err})
						continue
					}
				}
				d := &Directive{Comment: c, Kind: kind, Name: name}
				d.from, d.to = reach(file, group, c, kind)
				all = append(all, d)
			}
		}
	}
	return all, faults
}

// reach returns the text that a comment covers: its own line, or if it stands
// alone, also the line below its group. There, //nolint covers the whole
// statement or declaration, as it does in golangci-lint.
func reach(file *source.File, group *ast.CommentGroup, c *ast.Comment, kind Kind) (from, to token.Pos) {
	if kind == File {
		return file.Syntax.FileStart, file.Syntax.FileEnd
	}
	from = file.LineStart(c.Pos())
	if !file.StartsLine(c.Pos()) {
		return from, c.Pos()
	}
	next := file.NextLine(file.CommentEnd(group.List[len(group.List)-1]))
	start, to := next+token.Pos(len(file.Indent(next))), file.LineEnd(next)
	if kind != NoLint {
		return from, to
	}
	if start == file.Syntax.Package {
		return file.Syntax.FileStart, file.Syntax.FileEnd
	}
	if decl, ok := file.Decl(start); ok {
		inner, _ := decl.FindByPos(start, start+1)
		for at := range inner.Enclosing() {
			if at.Node().Pos() == start {
				to = max(to, at.Node().End())
			}
		}
	}
	return from, to
}
