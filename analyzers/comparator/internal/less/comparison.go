package less

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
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
	// broken has each call of Compare in body with its operands on lines of their own.
	broken map[string]string
}

// IsOneLine reports whether the body can share a line with its braces.
func (f Comparison) IsOneLine() bool {
	return f.remark == "" && !strings.Contains(f.body, "\n") && !strings.Contains(f.body, "//")
}

// Text returns the function with the given name, or a literal for "", for a line with the given indentation.
func (f Comparison) Text(name, indent string) string {
	lines := strings.Split(f.body, "\n")
	for i, line := range lines {
		for _, call := range slices.Sorted(maps.Keys(f.broken)) {
			if readable.Width(indent+"\t"+line) > readable.MaxWidth && strings.Contains(line, call) {
				lines[i] = strings.Replace(line, call, f.broken[call], 1)
			}
		}
	}
	return strings.TrimSpace("func "+name) + f.signature + " {" + f.remark + "\n" + strings.Join(lines, "\n") + "\n}"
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
	if compact && f.IsOneLine() && readable.Width(line) <= readable.MaxWidth {
		return short
	}
	// A comment that ended the line stays on it.
	if comments := c.Comments(call.End(), end); c.Lines(call) == 1 && len(comments) == 1 && strings.HasPrefix(comments[0].Text, "//") {
		code := strings.TrimRight(file.Text(call.End(), comments[0].Pos()), " \t")
		fix.Replace(call.End()+token.Pos(len(code)), end, "")
		f.remark += " " + comments[0].Text
	}
	return f.Text("", file.Indent(call.Pos()))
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
