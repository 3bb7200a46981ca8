package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/rule"
)

// A call is an expression that replaces a loop. Any function arguments come
// between before and after.
type call struct {
	name   string // for the message
	before string
	funcs  []closure
	after  string
	typ    types.Type // of its result, where that is stored
}

// newCall returns fun(args..., funcs...), of type typ.
func newCall(fun string, typ types.Type, args []string, funcs ...closure) call {
	before := fun + "(" + strings.Join(args, ", ")
	if len(funcs) > 0 && len(args) > 0 {
		before += ","
	}
	return call{name: fun, before: before, funcs: funcs, after: ")", typ: typ}
}

// within returns c with more text around it.
func (c call) within(before, after string) call {
	c.before, c.after = before+c.before, c.after+after
	return c
}

// A style is a way to break a call into lines.
type style int

const (
	oneLine     style = iota
	funcPerLine       // each function argument on a line of its own
	expanded          // each function literal with its body on lines of its own
)

func (c call) text(s style) string {
	var funcs []string
	separator := " "
	for _, f := range c.funcs {
		if s == funcPerLine && len(f.body) > 0 {
			separator = "\n"
		}
		switch {
		case len(f.body) == 0:
			funcs = append(funcs, separator+f.head)
		case s != expanded && len(f.body) == 1 && !strings.Contains(f.body[0], "\n") && !endsInComment(f.body[0]):
			funcs = append(funcs, separator+f.head+" { "+f.body[0]+" }")
		default:
			funcs = append(funcs, separator+f.head+" "+braces(f.body))
		}
	}
	return gofmt(c.before + strings.Join(funcs, ",") + c.after)
}

// braces returns a block of statements. They are indented because gofmt would
// take a comment at the margin for a doc comment, and reflow it.
func braces(statements []string) string { return "{\n\t" + strings.Join(statements, "\n\t") + "\n}" }

// endsInComment reports whether code would swallow a brace that followed it on its line.
func endsInComment(code string) bool {
	if !strings.Contains(code, "//") {
		return false
	}
	_, err := format.Source([]byte("_ = func() { " + code + " }"))
	return err != nil
}

// gofmt formats statements. Spacing depends on context, so even one line needs it.
func gofmt(code string) string {
	if formatted, err := format.Source([]byte(code)); err == nil {
		return string(formatted)
	}
	return code
}

// layOut returns the statement c in the most compact style that is not too wide.
func (l *loop) layOut(c call) string {
	literals := 0
	for _, f := range c.funcs {
		literals += min(len(f.body), 1)
	}
	breaks := func(text string) int { return strings.Count(text, "\n") - strings.Count(c.before+c.after, "\n") }
	if text := c.text(oneLine); breaks(text) == 0 && l.fits(text) {
		return text
	}
	if text := c.text(funcPerLine); literals > 1 && breaks(text) == literals && l.fits(text) {
		return text
	}
	return c.text(expanded)
}

// quoted returns c for a message.
func (c call) quoted() string {
	if text := c.text(oneLine); !strings.Contains(text, "\n") && readable.Width(text) <= readable.MaxWidth {
		return text
	}
	return c.name
}

// fits reports whether no line of text, indented as the loop is, passes the column limit.
func (l *loop) fits(text string) bool {
	indent := l.File(l.stmt.Pos()).Indent(l.stmt.Pos())
	for line := range strings.Lines(text) {
		if readable.Width(indent+line) > readable.MaxWidth {
			return false
		}
	}
	return true
}

// A span is the code from the start of one node to the end of another, such as
// a loop with the statements around it that go too.
type span struct{ first, last ast.Node }

func (s span) holds(pos token.Pos) bool {
	return s.first != nil && s.first.Pos() <= pos && pos < s.last.End()
}

func (l *loop) span() span { return span{l.at.Node(), l.stmt} }

// replace completes the fix. Every rewrite of a loop ends here, and so meets the guards that hold for all.
func (w *writer) replace(s span, text, message, risk string) (*rule.Finding, error) {
	w.dropLengths(s)
	text = w.withHeaderComment(s, text)
	if err := firstError(w.fix.Err(), w.checkBuilds(), w.checkLength(s, text)); err != nil {
		return nil, err
	}
	from := s.first.Pos()
	if s.first == w.label {
		// A label stands further left than its statement.
		file := w.File(from)
		from = w.stmt.Pos()
		w.fix.Replace(w.label.Pos(), from, strings.TrimPrefix(file.Indent(from), file.Indent(w.label.Pos())))
	}
	w.fix.Replace(from, s.last.End(), text)
	if w.deleted != nil {
		w.fix.Delete(w.deleted)
	}
	finding := &rule.Finding{At: w.stmt, Message: message, Fix: w.fix, Risk: risk, Siblings: w.siblings(s.first == w.at.Node() && w.deleted == nil && strings.Contains(text, "func("))}
	if !w.does.ReadOnly() {
		finding.Predicate = readable.Predicate{Code: w.tests, StopsEarly: w.search() != nil}
	}
	if w.awaitsInit() {
		finding.AfterInit, finding.Message = true, ""
	}
	return finding, nil
}

// checkBuilds checks that the types which the call spells out or infers are the same in every build.
func (w *writer) checkBuilds() error {
	for _, e := range append(w.typed, w.from) {
		if w.builds.TypeVaries(e) {
			return errors.New("a type differs between builds: that of " + short(e))
		}
	}
	return nil
}

// withHeaderComment ends the first line of text with the comment that ended the
// loop's, which may be a directive for that line. Prose that does not fit goes above.
func (w *writer) withHeaderComment(s span, text string) string {
	comments := w.Comments(w.body.Lbrace, w.lineEnd(w.body.Lbrace))
	first, rest, several := strings.Cut(text, "\n")
	endsLine := strings.TrimSpace(w.TextBetween(s.last.End(), w.File(s.last.End()).LineEnd(s.last.End()))) == ""
	switch {
	case len(comments) != 1 || !strings.HasPrefix(comments[0].Text, "//") || inAny(w.code, comments[0].Pos()):
	case !w.fits(first + " " + comments[0].Text):
	case several && strings.HasSuffix(first, "{") && !strings.ContainsAny(first, "`") && !strings.Contains(first, "/*"):
		return first + " " + comments[0].Text + "\n" + rest
	case !several && endsLine:
		return text + " " + comments[0].Text
	}
	return text
}

func (w *writer) checkLength(s span, text string) error {
	old := w.TextBetween(s.first.Pos(), s.last.End())
	if w.deleted != nil {
		old = w.Text(w.deleted) + "\n" + old
	}
	lines := strings.Count(text, "\n") + 1
	for _, c := range w.Comments(s.first.Pos(), s.last.End()) {
		if first, _, _ := strings.Cut(c.Text, "\n"); !strings.Contains(text, strings.TrimSpace(first)) {
			lines += w.Lines(c) // it goes above the call
		}
	}
	if oldLines := strings.Count(old, "\n") + 1; lines > oldLines || codeLines(text) > codeLines(old) {
		return fmt.Errorf("it would be longer: %d lines for %d", lines, oldLines)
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
