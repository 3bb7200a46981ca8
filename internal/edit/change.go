package edit

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/funclint/funclint/internal/proof/source"
)

// An Edit replaces the bytes [Start, End) of a file with Text.
type Edit struct {
	Start, End int
	Text       string
}

// A Change is a finished fix.
type Change []FileChange

// LinesRemoved returns how much shorter the change makes the code, imports aside.
func (change Change) LinesRemoved() int {
	n := 0
	for _, c := range change {
		for _, e := range c.Edits {
			n += bytes.Count(c.File.Content()[e.Start:e.End], []byte("\n")) - strings.Count(e.Text, "\n")
		}
	}
	return n
}

// A FileChange is what a fix does to one file. Imports are kept apart from the
// edits because they depend on which fixes are applied together.
type FileChange struct {
	File    *source.File
	Edits   []Edit // sorted and disjoint
	Imports []Import
}

// Alone returns the edits, imports included, that a host may apply by themselves
// or merge with those of other fixes.
//
// The x/tools drivers merge an insertion into the middle of text that another
// fix replaces, with nonsense as the result, but notice when two replacements
// overlap. So each insertion also replaces a neighbouring character by itself.
func (c FileChange) Alone(pkg *source.Package) []Edit {
	content := c.File.Content()
	edits := slices.Clone(c.Edits)
	for i, e := range edits {
		if r, size := utf8.DecodeLastRune(content[:e.Start]); e.Start == e.End && size > 0 && (i == 0 || edits[i-1].End <= e.Start-size) {
			if bytes.HasSuffix(content[:e.Start], []byte("\r\n")) {
				edits[i] = Edit{e.Start - 2, e.End, "\r\n" + e.Text}
			} else {
				edits[i] = Edit{e.Start - size, e.End, string(r) + e.Text}
			}
		}
	}
	return withImports(pkg, c, edits, true)
}

// A Plan is a set of changes that do not overlap. The zero Plan is empty.
type Plan struct {
	files map[*source.File]*FileChange
}

// Fits reports whether change overlaps none of the plan's.
func (p *Plan) Fits(change Change) bool {
	for _, c := range change {
		if planned := p.files[c.File]; planned != nil {
			if slices.ContainsFunc(c.Edits, func(e Edit) bool { return conflicts(planned.Edits, e) }) ||
				slices.ContainsFunc(c.Imports, func(imp Import) bool { return clashes(planned.Imports, imp) }) {
				return false
			}
		}
	}
	return true
}

// Add adds the whole of change, or nothing if it does not fit. An edit that an
// earlier change also makes, to the letter, is made once.
func (p *Plan) Add(change Change) bool {
	if !p.Fits(change) {
		return false
	}
	if p.files == nil {
		p.files = map[*source.File]*FileChange{}
	}
	for _, c := range change {
		planned := p.files[c.File]
		if planned == nil {
			planned = &FileChange{File: c.File}
			p.files[c.File] = planned
		}
		for _, e := range c.Edits {
			if i, found := slices.BinarySearchFunc(planned.Edits, e, compareEdits); !found {
				planned.Edits = slices.Insert(planned.Edits, i, e)
			}
		}
		for _, imp := range c.Imports {
			if !slices.Contains(planned.Imports, imp) {
				planned.Imports = append(planned.Imports, imp)
			}
		}
	}
	return true
}

// Edits returns each changed file's edits, with its imports added and removed to suit.
func (p *Plan) Edits(pkg *source.Package) map[*source.File][]Edit {
	edits := map[*source.File][]Edit{}
	for file, c := range p.files {
		edits[file] = withImports(pkg, *c, c.Edits, false)
	}
	return edits
}

func compareEdits(a, b Edit) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

// conflicts reports whether e overlaps one of the sorted edits. Two insertions
// at one place, or one at the edge of a replacement, conflict: their order is open.
func conflicts(edits []Edit, e Edit) bool {
	i, found := slices.BinarySearchFunc(edits, e, compareEdits)
	if found {
		return edits[i].Text != e.Text
	}
	collide := func(a, b Edit) bool {
		return a.End > b.Start || a.End == b.Start && (a.Start == a.End || b.Start == b.End)
	}
	return i > 0 && collide(edits[i-1], e) || i < len(edits) && collide(e, edits[i])
}

func clashes(imports []Import, imp Import) bool {
	return slices.ContainsFunc(imports, func(other Import) bool { return other != imp && other.LocalName() == imp.LocalName() })
}

// Apply returns content with the sorted, disjoint edits made.
func Apply(content []byte, edits []Edit) []byte {
	out := make([]byte, 0, len(content))
	done := 0
	for _, e := range edits {
		out = append(append(out, content[done:e.Start]...), e.Text...)
		done = e.End
	}
	return append(out, content[done:]...)
}
