// Package finding holds what was found as plain data, which outlives the syntax
// trees and can be cached.
package finding

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"go/token"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
)

// A Finding is a [rule.Report] with its positions resolved.
type Finding struct {
	Package string // import path
	Rule    string // analyzer/rule
	Hazard  bool
	Span
	LastLine int // of the whole construct, of which Span is the first line
	Message  string
	Related  []Related `json:",omitempty"`
	Risk     string    `json:",omitempty"` // set if the fix is unsafe
	Edits    []Edit    `json:",omitempty"` // the fix, if one is offered
	Names    []string  `json:",omitempty"` // what a fix across packages deletes or gives another type
	Remote   bool      `json:",omitempty"` // declined code is not even a near miss

	// Context is the enclosing function's name and the first line's text, which
	// identify the finding however the lines around it move.
	Context string
}

// A Span is a stretch of a file, whatever //line directives claim.
type Span struct {
	File       string // absolute
	Start, End Point
}

// A Point is a place in a file. Lines and columns count from 1.
type Point struct {
	Offset, Line, Column int // Column counts bytes, as the compiler does
	UTF16Column          int
}

// Related is another place that explains a finding.
type Related struct {
	Span
	Message string
}

// An Edit replaces a span with Text.
type Edit struct {
	Span
	Text string
}

// HasFix reports whether a fix is offered.
func (f Finding) HasFix() bool { return len(f.Edits) > 0 }

// Safety returns "safe", "unsafe" or "none".
func (f Finding) Safety() string {
	switch {
	case f.Risk != "":
		return "unsafe"
	case f.HasFix():
		return "safe"
	}
	return "none"
}

// EditsByFile returns the fix's edits under the names of their files.
func (f Finding) EditsByFile() map[string][]edit.Edit {
	edits := map[string][]edit.Edit{}
	for _, e := range f.Edits {
		edits[e.File] = append(edits[e.File], edit.Edit{Start: e.Start.Offset, End: e.End.Offset, Text: e.Text})
	}
	return edits
}

// New resolves a report on pkg.
func New(pkg *source.Package, r rule.Report) Finding { return Across(source.NewProgram(pkg), r) }

// Across resolves a report on any of the packages of program.
func Across(program *source.Program, r rule.Report) Finding {
	pkg, file := program.At(r.Pos), program.File(r.Pos)
	f := Finding{
		Package: pkg.Types.Path(), Rule: r.Rule, Hazard: r.Hazard, Message: r.Message, Risk: r.Risk, Names: r.Names, Remote: r.Remote,
		Span:     span(file, r.Pos, r.End),
		LastLine: pkg.Line(r.Last),
		Context:  file.FuncName(r.Pos) + ": " + strings.Join(strings.Fields(file.Text(r.Pos, r.End)), " "),
	}
	for _, related := range r.Related {
		if program.At(related.Pos) != nil {
			file := program.File(related.Pos)
			f.Related = append(f.Related, Related{span(file, related.Pos, max(related.Pos, related.End)), related.Message})
		}
	}
	for _, c := range r.Change {
		for _, e := range c.Alone(program.At(c.File.Syntax.Pos())) {
			f.Edits = append(f.Edits, Edit{span(c.File, c.File.Token.Pos(e.Start), c.File.Token.Pos(e.End)), e.Text})
		}
	}
	return f
}

func span(file *source.File, from, to token.Pos) Span {
	return Span{file.Name, point(file, from), point(file, to)}
}

func point(file *source.File, pos token.Pos) Point {
	at := file.Token.PositionFor(pos, false)
	before := file.Content()[at.Offset-at.Column+1 : at.Offset]
	if bytes.HasSuffix(before, []byte("\n")) { // go/token has no line after a file's last line end.
		return Point{at.Offset, at.Line + 1, 1, 1}
	}
	return Point{at.Offset, at.Line, at.Column, utf16Length(bytes.TrimPrefix(before, []byte("\ufeff"))) + 1}
}

// utf16Length skips ASCII eight bytes at a time, since one line may hold thousands of findings.
func utf16Length(text []byte) (n int) {
	for len(text) >= 8 && binary.LittleEndian.Uint64(text)&0x8080808080808080 == 0 {
		n, text = n+8, text[8:]
	}
	for _, r := range string(text) {
		n += utf16.RuneLen(r)
	}
	return n
}

// Sort puts findings in order of position and drops repeats.
func Sort(all []Finding) []Finding {
	compare := func(a, b Finding) int {
		return cmp.Or(strings.Compare(a.File, b.File), cmp.Compare(a.Start.Offset, b.Start.Offset),
			strings.Compare(a.Rule, b.Rule), strings.Compare(a.Message, b.Message))
	}
	slices.SortStableFunc(all, compare)
	return slices.CompactFunc(all, func(a, b Finding) bool { return compare(a, b) == 0 })
}
