package rule

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// A Presenter puts a report in a host's terms. It is [Report.Diagnostic] or [Report.EditorDiagnostic].
type Presenter func(Report, *source.Package) analysis.Diagnostic

// Diagnostic returns r for a host, with a fix that stands alone.
func (r Report) Diagnostic(pkg *source.Package) analysis.Diagnostic {
	_, name, _ := strings.Cut(r.Rule, "/")
	d := analysis.Diagnostic{
		Pos:      r.Pos,
		End:      r.End,
		Category: name,
		Message:  fmt.Sprintf("%s (%s)", r.Message, r.Rule),
		URL:      URL(r.Rule),
		Related:  r.Related,
	}
	if r.Change != nil {
		fix := analysis.SuggestedFix{Message: FixTitle(r.Message, r.Risk)}
		for _, c := range r.Change {
			fix.TextEdits = append(fix.TextEdits, TextEdits(c.File, c.Alone(pkg))...)
		}
		d.SuggestedFixes = []analysis.SuggestedFix{fix}
	}
	return d
}

// IgnoreTitle starts the title of the fix that writes an ignore comment.
const IgnoreTitle = "Add //funclint:ignore "

// EditorDiagnostic is [Report.Diagnostic] with one more fix, which writes an ignore
// comment. It suits only a host in which a person chooses each fix. One that applies
// the first fix of every diagnostic would silence all the findings that have no other.
func (r Report) EditorDiagnostic(pkg *source.Package) analysis.Diagnostic {
	d := r.Diagnostic(pkg)
	if file := pkg.File(r.Pos); !file.Translated && file.ReadError() == nil {
		for _, c := range ignore.Add(file, r.Pos, r.Rule, "") {
			d.SuggestedFixes = append(d.SuggestedFixes, analysis.SuggestedFix{Message: IgnoreTitle + r.Rule, TextEdits: TextEdits(file, c.Edits)})
		}
	}
	return d
}

// UntitledFix is the title of a fix whose message gives no advice. The tests of rules reject it.
const UntitledFix = "Apply funclint's fix"

// FixTitle returns the name under which a host offers the fix of a finding.
// That is the advice with which the finding's message ends:
//
//	loop only filters users; use seq.Filter         Replace with seq.Filter
//	the sort of names can be slices.Sort            Replace with slices.Sort
//	goroutines write err; declare it in the loop    Declare it in the loop
func FixTitle(message, risk string) string {
	if risk != "" {
		return FixTitle(strings.TrimSuffix(message, "; unsafe fix: "+risk), "") + " (unsafe)"
	}
	if match := namesReplacement.FindStringSubmatch(message); match != nil {
		return "Replace with " + match[1] + match[2]
	}
	if match := givesAdvice.FindStringSubmatch(message); match != nil {
		return strings.ToUpper(match[1]) + match[2]
	}
	return UntitledFix
}

var (
	namesReplacement = regexp.MustCompile(`; use (.+)$| can be (\S+( and \S+)?)$`)
	givesAdvice      = regexp.MustCompile(`; ([a-z])([^;]+)$`)
)

// TextEdits returns edits to file in a host's terms.
func TextEdits(file *source.File, edits []edit.Edit) []analysis.TextEdit {
	converted := make([]analysis.TextEdit, len(edits))
	for i, e := range edits {
		converted[i] = analysis.TextEdit{Pos: file.Token.Pos(e.Start), End: file.Token.Pos(e.End), NewText: []byte(e.Text)}
	}
	return converted
}
