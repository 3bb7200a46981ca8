// Package output writes findings and patches for people and for tools.
package output

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// A Printer renders findings.
type Printer struct {
	Dir      string // paths are relative to it
	Top      string // the repository's top folder, if any, from which GitHub reads paths
	Terminal bool   // a person is reading: show the source and the rewrite
	Colour   bool
	Rules    rule.Sets
	Version  string
}

// Render returns sorted findings in one of the formats of [config.Formats].
func (p Printer) Render(format string, findings []finding.Finding) string {
	switch format {
	case "json":
		return vetJSON(findings)
	case "sarif":
		return p.fromTop().sarif(findings)
	case "github":
		return p.fromTop().github(findings)
	}
	var out strings.Builder
	for _, f := range findings {
		if p.Terminal {
			out.WriteString(p.detailed(f))
		} else {
			fmt.Fprintf(&out, "%s: %s (%s)\n", p.place(f.Span), Printable(f.Message), f.Rule)
		}
	}
	return out.String()
}

// Declined returns a line for each near miss.
func (p Printer) Declined(declined []finding.Finding) string {
	var out strings.Builder
	for _, f := range declined {
		fmt.Fprintf(&out, "%s: %s declined: %s\n", p.place(f.Span), f.Rule, Printable(f.Message))
	}
	return out.String()
}

func (p Printer) relative(name string) string {
	if rel, err := filepath.Rel(p.Dir, name); err == nil {
		return rel
	}
	return name
}

// fromTop returns a printer whose paths start where GitHub looks for them.
func (p Printer) fromTop() Printer {
	p.Dir = cmp.Or(p.Top, p.Dir)
	return p
}

func (p Printer) place(s finding.Span) string {
	return fmt.Sprintf("%s:%d:%d", Printable(p.relative(s.File)), s.Start.Line, s.Start.Column)
}

// Printable escapes the characters with which a user's text could end a line or command a terminal.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\t' || unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// ANSI graphic renditions.
const (
	bold   = "1"
	dim    = "2"
	red    = "31"
	green  = "32"
	yellow = "1;33"
	blue   = "1;34"
	cyan   = "36"
)

func (p Printer) paint(style, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (p Printer) headline(f finding.Finding) string {
	message := Printable(f.Message)
	if f.Hazard {
		message = p.paint(yellow, message)
	}
	return fmt.Sprintf("%s: %s %s\n", p.paint(bold, p.place(f.Span)), message, p.paint(dim, "("+f.Rule+")"))
}

func (p Printer) detailed(f finding.Finding) string {
	text := p.headline(f) + p.excerpt(f.Span)
	for _, related := range f.Related {
		text += fmt.Sprintf("  %s: %s\n", p.place(related.Span), Printable(related.Message)) + p.excerpt(related.Span)
	}
	return text + p.rewrite(f) + "\n"
}

func (p Printer) excerpt(s finding.Span) string {
	content, err := os.ReadFile(s.File)
	if err != nil || s.Start.Offset > len(content) {
		return ""
	}
	line, _, _ := strings.Cut(string(content[s.Start.Offset-s.Start.Column+1:]), "\n")
	return fmt.Sprintf("%s %s\n", p.paint(cyan, fmt.Sprintf("%5d |", s.Start.Line)), display(line))
}

// rewrite shows the lines that f's fix removes and adds.
func (p Printer) rewrite(f finding.Finding) string {
	edits := f.EditsByFile()
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(edits)) {
		content, err := os.ReadFile(name)
		if err != nil || edits[name][len(edits[name])-1].End > len(content) {
			return "" // The file is not as it was analysed.
		}
		fmt.Fprintf(&out, "  %s\n", p.paint(dim, f.Safety()+" fix in "+Printable(p.relative(name))+":"))
		gap := false
		for line := range strings.Lines(hunks(content, edit.Apply(content, edits[name]))) {
			style, changed := map[byte]string{'-': red, '+': green}[line[0]]
			if changed {
				fmt.Fprintf(&out, "      %s\n", p.paint(style, line[:1]+" "+display(line[1:])))
			} else if gap {
				fmt.Fprintf(&out, "      %s\n", p.paint(dim, "  ..."))
			}
			gap = changed
		}
	}
	return strings.TrimSuffix(out.String(), "      "+p.paint(dim, "  ...")+"\n")
}

func display(line string) string {
	return Printable(strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    "))
}

// hunks returns a unified diff without its header.
func hunks(old, now []byte) string {
	_, body, found := strings.Cut(string(diff.Diff("old", old, "new", now)), "\n@@")
	if !found {
		return ""
	}
	return "@@" + body
}
