package write

import (
	"go/format"
	"go/types"
	"strings"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
)

// A Call is an expression that replaces a loop. Any function arguments come
// between before and after.
type Call struct {
	Name   string // for the message
	before string
	Funcs  []Closure
	after  string
	typ    types.Type // of its result, where that is stored
}

// NewCall returns fun(args..., funcs...), of type typ.
func NewCall(fun string, typ types.Type, args []string, funcs ...Closure) Call {
	before := fun + "(" + strings.Join(args, ", ")
	if len(funcs) > 0 && len(args) > 0 {
		before += ","
	}
	return Call{Name: fun, before: before, Funcs: funcs, after: ")", typ: typ}
}

// Within returns c with more text around it.
func (c Call) Within(before, after string) Call {
	c.before, c.after = before+c.before, c.after+after
	return c
}

// A style is a way to break a call into lines.
type style int

// The styles, from the most compact.
const (
	OneLine     style = iota
	funcPerLine       // each function argument on a line of its own
	expanded          // each function literal with its body on lines of its own
)

// Text writes c in the given style.
func (c Call) Text(s style) string {
	var funcs []string
	separator := " "
	for _, f := range c.Funcs {
		if s == funcPerLine && len(f.Body) > 0 {
			separator = "\n"
		}
		switch {
		case len(f.Body) == 0:
			funcs = append(funcs, separator+f.Head)
		case s != expanded && len(f.Body) == 1 && !strings.Contains(f.Body[0], "\n") && !endsInComment(f.Body[0]):
			funcs = append(funcs, separator+f.Head+" { "+f.Body[0]+" }")
		default:
			funcs = append(funcs, separator+f.Head+" "+Braces(f.Body))
		}
	}
	return Gofmt(c.before + strings.Join(funcs, ",") + c.after)
}

// Braces returns a block of statements. They are indented because gofmt would
// take a comment at the margin for a doc comment, and reflow it.
func Braces(statements []string) string { return "{\n\t" + strings.Join(statements, "\n\t") + "\n}" }

// endsInComment reports whether code would swallow a brace that followed it on its line.
func endsInComment(code string) bool {
	if !strings.Contains(code, "//") {
		return false
	}
	_, err := format.Source([]byte("_ = func() { " + code + " }"))
	return err != nil
}

// Gofmt formats statements. Spacing depends on context, so even one line needs it.
func Gofmt(code string) string {
	if formatted, err := format.Source([]byte(code)); err == nil {
		return string(formatted)
	}
	return code
}

// LayOut returns the statement c in the most compact style that is not too wide.
func LayOut(l *loop.Loop, c Call) string {
	literals := 0
	for _, f := range c.Funcs {
		literals += min(len(f.Body), 1)
	}
	breaks := func(text string) int { return strings.Count(text, "\n") - strings.Count(c.before+c.after, "\n") }
	if text := c.Text(OneLine); breaks(text) == 0 && Fits(l, text) {
		return text
	}
	if text := c.Text(funcPerLine); literals > 1 && breaks(text) == literals && Fits(l, text) {
		return text
	}
	return c.Text(expanded)
}

// Quoted returns c for a message.
func (c Call) Quoted() string {
	if text := c.Text(OneLine); !strings.Contains(text, "\n") && readable.Width(text) <= readable.MaxWidth {
		return text
	}
	return c.Name
}

// Fits reports whether no line of text, indented as the loop is, passes the column limit.
func Fits(l *loop.Loop, text string) bool {
	indent := l.File(l.Stmt.Pos()).Indent(l.Stmt.Pos())
	for line := range strings.Lines(text) {
		if readable.Width(indent+line) > readable.MaxWidth {
			return false
		}
	}
	return true
}
