package less

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/rule"
)

// A Comparison is the text of a comparison function.
type Comparison struct {
	signature string // (a, b T) int
	remark    string // the comments on the line of the opening brace
	body      string
	// Value is an existing function that does the same, if there is one.
	Value string
	// Natural means that it is the order of slices.Sort.
	Natural bool
	Risk    string
}

// IsOneLine reports whether the body can share a line with its braces.
func (f Comparison) IsOneLine() bool {
	return f.remark == "" && !strings.Contains(f.body, "\n") && !strings.Contains(f.body, "//")
}

// Text returns the function on lines of its own, with the given name or as a literal for "".
func (f Comparison) Text(name string) string {
	return strings.TrimSpace("func "+name) + f.signature + " {" + f.remark + "\n" + f.body + "\n}"
}

// Argument returns the function as the last argument of what replaces call and starts with head.
// A literal is broken into lines unless it was compact and still fits.
func (f Comparison) Argument(c *rule.Context, fix *edit.Fix, call ast.Node, head string, compact bool) string {
	if f.Value != "" {
		return f.Value
	}
	file, short := c.File(call.Pos()), "func"+f.signature+" { "+f.body+" }"
	end := file.LineEnd(call.End())
	line := file.Text(file.LineStart(call.Pos()), call.Pos()) + head + short + ")" + file.Text(call.End(), end)
	room := readable.MaxWidth
	if c.Lines(call) == 1 {
		room = max(room, readable.Width(file.Text(file.LineStart(call.Pos()), end)))
	}
	if compact && f.IsOneLine() && readable.Width(line) <= room {
		return short
	}
	// A comment that ended the line stays on it.
	if comments := c.Comments(call.End(), end); c.Lines(call) == 1 && len(comments) == 1 && strings.HasPrefix(comments[0].Text, "//") {
		code := strings.TrimRight(file.Text(call.End(), comments[0].Pos()), " \t")
		fix.Replace(call.End()+token.Pos(len(code)), end, "")
		f.remark += " " + comments[0].Text
	}
	return f.Text("")
}

// Backwards returns the comparison at pos that calls compare with its elements exchanged.
func Backwards(c *rule.Context, fix *edit.Fix, pos token.Pos, elem types.Type, compare string) Comparison {
	a, b := "a", "b"
	if c.Lookup(pos, a) != nil || c.Lookup(pos, b) != nil {
		a, b = "x", "y"
	}
	return Comparison{signature: "(" + a + ", " + b + " " + fix.Type(pos, elem) + ") int", body: "return " + compare + "(" + b + ", " + a + ")"}
}

// A Use is where and how a comparison is needed.
type Use struct {
	Fix  *edit.Fix
	Dest token.Pos
	// Subst is the new text of nodes within less.
	Subst map[ast.Node]string
	// Fixed are expressions that the old code evaluates at other times than the new.
	Fixed []ast.Expr
	// Stable means that elements which compare equal keep their order.
	Stable bool
	// Reversed exchanges the elements, as sort.Reverse does.
	Reversed bool
	// ForSorter means that a type goes, which is worth a few more lines here.
	ForSorter bool
}

// Comparison proves that a comparison of elements can take the place of l, and writes it.
func (l *Func) Comparison(u Use) (Comparison, error) {
	f, err := (&writer{Func: l, Use: u}).function()
	if err == nil && !f.Natural {
		err = l.canCopy()
	}
	risk, disturbed := l.disturbance(u.Fixed)
	f.Risk = cmp.Or(f.Risk, risk)
	return f, cmp.Or(err, disturbed)
}
