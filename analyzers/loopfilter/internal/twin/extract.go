package twin

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"
	"unicode"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/write"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// Extract writes the new function after the last twin in the first one's file,
// and makes each twin a call of it.
func (f *family) Extract(fix *edit.Fix) error {
	first, last := f.Twins[0], f.Twins[0]
	var decls []ast.Node
	for _, t := range f.Twins {
		decls = append(decls, t.Decl)
		if f.File(t.Decl.Pos()) == f.File(first.Decl.Pos()) {
			last = t
		}
	}
	name := fix.FreshName(f.File(first.Decl.Pos()).Syntax.Name.End(), f.name, decls...)
	shared := f.sharedFunction(fix, name)
	fix.InsertAfter(last.Decl, shared)

	saved := -strings.Count(shared, "\n") - 2
	for _, t := range f.Twins {
		body := f.callingBody(fix, t, name)
		fix.ReplaceNode(t.Decl.Body, body)
		saved += f.Lines(t.Decl.Body) - strings.Count(body, "\n") - 1
	}
	if saved < 0 {
		return fmt.Errorf("it would be longer: by %d lines", -saved)
	}
	return fix.Err()
}

// passed returns the numbers of the parameters that the loop needs, in the first twin's order.
func (f *family) passed() []int {
	variables := f.Twins[0].variables
	var numbers []int
	for i, v := range variables {
		if f.Twins[0].isParameter(v) {
			numbers = append(numbers, i)
		}
	}
	slices.SortFunc(numbers, func(i, j int) int { return int(variables[i].Pos() - variables[j].Pos()) })
	return numbers
}

func (f *family) sharedFunction(fix *edit.Fix, name string) string {
	t := f.Twins[0]
	top := f.File(t.Decl.Pos()).Syntax.Name.End()
	predicate := "match"
	if t.skips {
		predicate = "skip"
	}
	predicate = fix.FreshName(t.cond.Pos(), predicate, t.Decl)

	var params, operands, operandTypes []string
	for _, i := range f.passed() {
		params = append(params, t.variables[i].Name()+" "+fix.Type(top, t.variables[i].Type()))
	}
	for _, i := range f.tested {
		operands = append(operands, fix.Name(t.cond.Pos(), t.variables[i]))
		operandTypes = append(operandTypes, fix.Type(top, t.variables[i].Type()))
	}
	params = append(params, fmt.Sprintf("%s func(%s) bool", predicate, strings.Join(operandTypes, ", ")))
	results := ""
	if t.Decl.Type.Results != nil {
		results = f.Text(t.Decl.Type.Results) + " "
	}
	test := predicate + "(" + strings.Join(operands, ", ") + ")"
	body := f.TextBetween(t.Decl.Body.Pos(), t.cond.Pos()) + test + f.TextBetween(t.cond.End(), t.Decl.Body.End())
	return fmt.Sprintf("func %s(%s) %s%s", name, strings.Join(params, ", "), results, body)
}

// callingBody writes what is left of t. It keeps the comments that the shared function does not have.
func (f *family) callingBody(fix *edit.Fix, t *twin, name string) string {
	var args, params, lines []string
	for _, i := range f.passed() {
		args = append(args, t.variables[i].Name())
	}
	inside := t.Decl.Body.Lbrace
	for _, i := range f.tested {
		param := "_"
		if v := t.variables[i]; f.Mentions(v, t.cond) {
			param = v.Name()
		}
		params = append(params, param+" "+fix.Type(inside, t.variables[i].Type()))
	}
	shared := f.Comments(f.Twins[0].Decl.Body.Pos(), f.Twins[0].Decl.Body.End())
	for _, c := range f.Comments(t.Decl.Body.Pos(), t.Decl.Body.End()) {
		if slices.ContainsFunc(shared, func(other *ast.Comment) bool {
			return other.Text == c.Text && !syntax.Contains(f.Twins[0].cond, other.Pos())
		}) {
			fix.DropComment(&ast.CommentGroup{List: []*ast.Comment{c}})
		} else if !syntax.Contains(t.cond, c.Pos()) {
			lines = append(lines, c.Text)
		}
	}

	c := write.NewCall(name, nil, args, write.Closure{Head: "func(" + strings.Join(params, ", ") + ") bool", Body: []string{"return " + f.Text(t.cond)}})
	if t.Decl.Type.Results.NumFields() > 0 {
		c = c.Within("return ", "")
	}
	return write.Gofmt(write.Braces(append(lines, write.LayOut(t.loop, c))))
}

// sharedName makes a name from the words with which the twins' names all start, or else end.
func sharedName(twins []*twin) string {
	prefix, suffix := words(twins[0].Decl.Name.Name), words(twins[0].Decl.Name.Name)
	for _, t := range twins[1:] {
		other := words(t.Decl.Name.Name)
		for len(prefix) > len(other) || !slices.Equal(prefix, other[:len(prefix)]) {
			prefix = prefix[:len(prefix)-1]
		}
		for len(suffix) > len(other) || !slices.Equal(suffix, other[len(other)-len(suffix):]) {
			suffix = suffix[1:]
		}
	}
	if len(prefix) == 0 {
		prefix = suffix
	}
	if n := len(prefix); n > 1 && slices.Contains([]string{"By", "With", "For", "Is", "If"}, prefix[n-1]) {
		prefix = prefix[:n-1]
	}
	ending := "If"
	if twins[0].skips {
		ending = "Unless"
	}
	switch {
	case len(prefix) > 0:
		return strings.ToLower(prefix[0]) + strings.Join(prefix[1:], "") + ending
	case twins[0].Decl.Type.Results != nil:
		return "select" + ending
	}
	return "forEach" + ending
}

// words splits a name in mixed caps, and capitalises its first word.
func words(name string) []string {
	var all []string
	afterLower := false
	for i, r := range name {
		if i == 0 || afterLower && unicode.IsUpper(r) {
			all = append(all, string(unicode.ToUpper(r)))
		} else {
			all[len(all)-1] += string(r)
		}
		afterLower = !unicode.IsUpper(r)
	}
	return all
}
