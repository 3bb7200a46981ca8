package write

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"regexp"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

// Replace completes the fix. Every rewrite of a loop ends here, and so meets the guards that hold for all.
func (w *Writer) Replace(s match.Span, text, message, risk string) (*rule.Finding, error) {
	w.dropLengths(s)
	text = w.withHeaderComment(s, text)
	if err := cmp.Or(w.Fix.Err(), w.checkBuilds(), w.checkLength(s, text), w.checkComments(), w.checkEffects(text)); err != nil {
		return nil, err
	}
	from := s.First.Pos()
	if s.First == w.loop.Label {
		// A label stands further left than its statement.
		file := w.loop.File(from)
		from = w.loop.Stmt.Pos()
		w.Fix.Replace(w.loop.Label.Pos(), from, strings.TrimPrefix(file.Indent(from), file.Indent(w.loop.Label.Pos())))
	}
	w.Fix.Replace(from, s.Last.End(), text)
	for _, stmt := range w.Deleted {
		w.Fix.Delete(stmt)
	}
	slight := s.First == w.loop.At.Node() && len(w.Deleted) == 0 && strings.Contains(text, "func(")
	return &rule.Finding{At: w.loop.Stmt, Message: message, Fix: w.Fix, Risk: risk, Siblings: w.loop.Siblings(slight)}, nil
}

// checkBuilds checks that the types which the call spells out or infers are the same in every build.
func (w *Writer) checkBuilds() error {
	for _, e := range append(w.typed, w.loop.From) {
		if w.loop.Builds.TypeVaries(e) {
			return errors.New("a type differs between builds: that of " + match.Short(e))
		}
	}
	return nil
}

var aboutTheLoop = regexp.MustCompile(`(?i)\b(break|(the|this) loop)\b`)

// checkComments refuses to keep a comment such as "we can break here" when there is no loop any more.
func (w *Writer) checkComments() error {
	l := w.loop
	for _, c := range l.Comments(l.LineEnd(l.Body.Lbrace), l.Body.Rbrace) {
		if aboutTheLoop.MatchString(c.Text) && (l.Form == nil || !l.Form.Yields) {
			return loop.WithAdvice(readable.Fault(fmt.Sprintf("the comment at line %d speaks of the loop", l.Line(c.Pos()))), "reword it, or keep the loop")
		}
	}
	return nil
}

// withHeaderComment ends the first line of text with the comment that ended the
// loop's, which may be a directive for that line. Prose that does not fit goes above.
func (w *Writer) withHeaderComment(s match.Span, text string) string {
	comments := w.loop.Comments(w.loop.Body.Lbrace, w.loop.LineEnd(w.loop.Body.Lbrace))
	first, rest, several := strings.Cut(text, "\n")
	endsLine := strings.TrimSpace(w.loop.TextBetween(s.Last.End(), w.loop.File(s.Last.End()).LineEnd(s.Last.End()))) == ""
	switch {
	case len(comments) != 1 || !strings.HasPrefix(comments[0].Text, "//") || match.InAny(w.loop.Code, comments[0].Pos()):
	case !Fits(w.loop.Loop, first+" "+comments[0].Text):
	case several && strings.HasSuffix(first, "{") && !strings.ContainsAny(first, "`") && !strings.Contains(first, "/*"):
		return first + " " + comments[0].Text + "\n" + rest
	case !several && endsLine:
		return text + " " + comments[0].Text
	}
	return text
}

func (w *Writer) checkLength(s match.Span, text string) error {
	old := w.loop.TextBetween(s.First.Pos(), s.Last.End())
	for _, stmt := range w.Deleted {
		old = w.loop.Text(stmt) + "\n" + old
	}
	lines := strings.Count(text, "\n") + 1
	for _, c := range w.loop.Comments(s.First.Pos(), s.Last.End()) {
		if first, _, _ := strings.Cut(c.Text, "\n"); !strings.Contains(text, strings.TrimSpace(first)) {
			lines += w.loop.Lines(c) // it goes above the call
		}
	}
	if oldLines := strings.Count(old, "\n") + 1; lines > oldLines || codeLines(text) > codeLines(old) {
		return fmt.Errorf("it would be longer: %d lines for %d", lines, oldLines)
	}
	if _, literal := w.loop.From.(*ast.CompositeLit); literal && strings.Contains(text, "func(") {
		return readable.Fault("a literal and a closure would share one call")
	}
	if strings.Contains(text, "\n}, func(") {
		return readable.Fault("two closures of several lines would stand side by side")
	}
	if strings.Contains(text, "\n}))") {
		return readable.Fault("calls would nest around a closure of several lines")
	}
	return nil
}

func codeLines(text string) int {
	n := 0
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "//") {
			n++
		}
	}
	return n
}
