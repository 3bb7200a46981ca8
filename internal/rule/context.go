package rule

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/config"
)

// A Context is what a rule's Check sees: one package, for one set of rules.
type Context struct {
	*Unit
	Limits config.Limits
	// Program is the package alone, or with the [WholeModule] in view, all that mention the leads.
	Program *source.Program
	Module  *Module // nil unless the whole module is in view

	units    []*Unit // of Program
	set      *Set
	rule     *Rule    // the one that is running
	node     ast.Node // the one that it is looking at
	reported bool     // at that node
	result   *Result
	ignored  []Report              // at that node
	fixed    map[token.Pos]Finding // the findings that have a fix, by their places
	shared   []any                 // a pointer for each type that [Shared] has built
}

// Shared returns the one T of this package and set of rules, built on first use.
func Shared[T any](c *Context, build func(*Context) *T) *T {
	for _, built := range c.shared {
		if value, ok := built.(*T); ok {
			return value
		}
	}
	value := build(c)
	c.shared = append(c.shared, value)
	return value
}

// On reports whether another rule of the same set is enabled where the running one is looking.
func (c *Context) On(name string) bool {
	return slices.ContainsFunc(c.set.Rules, func(r *Rule) bool { return r.Name == name && c.Enabled(c.set, r, c.node.Pos()) })
}

// StyleAt returns the style of the code at pos.
func (c *Context) StyleAt(pos token.Pos) *readable.Style {
	if c.Settings.StyleOf(c.File(pos).Name) == config.Functional {
		return readable.Functional
	}
	return readable.Plain
}

// NewFix starts a fix.
func (c *Context) NewFix() *edit.Fix { return edit.New(c.Package) }

// A Finding is what a rule has to say.
type Finding struct {
	At      analysis.Range
	Message string
	Fix     *edit.Fix // or nil
	Risk    string    // what may differ after the fix; if set, the fix is unsafe
	Related []analysis.RelatedInformation

	// Siblings are the pieces of code beside At that have its form. A refactoring
	// is withdrawn unless each of them has a finding with a fix too.
	Siblings []ast.Node
	// AfterInit means that Fix is what `funclint init` would make possible. It is
	// checked but not offered, and with no Message it is only counted.
	AfterInit bool
	// Blocked means that Fix calls a function which the pipeline lacks. It is
	// checked but not offered, and Message says how to get the function.
	Blocked bool
}

// Report records a finding unless a comment suppresses it. A refactoring whose
// fix cannot be made is declined instead, and Report returns false.
func (c *Context) Report(f Finding) bool {
	change, err := c.finish(f)
	if err != nil {
		c.Decline(f.At, err)
		if !c.set.Hazards {
			return false
		}
		change = nil
	}
	c.reported = f.Message != ""
	if change != nil && (f.Risk == "" || c.Settings.UnsafeFixes) {
		c.fixed[f.At.Pos()] = f
	}
	if !c.Editable(f.At.Pos()) || c.suppressed(f.At.Pos(), change) {
		c.noteIgnored(f)
		return true
	}
	report := c.newReport(f.At, f.Message)
	if f.AfterInit {
		c.result.AfterInit = append(c.result.AfterInit, report)
		if change = nil; f.Message == "" {
			return true
		}
	}
	report.Related = f.Related
	if change != nil && f.Risk != "" {
		report.Risk = f.Risk
		report.Message += "; unsafe fix: " + f.Risk
	}
	held := slices.ContainsFunc(change, func(fc edit.FileChange) bool { return fc.File.Translated || c.faulty[fc.File] })
	if !held && !f.Blocked && (f.Risk == "" || c.Settings.UnsafeFixes) {
		report.Change = change
	}
	c.result.Reports = append(c.result.Reports, report)
	return true
}

func (c *Context) finish(f Finding) (edit.Change, error) {
	if need := c.rule.Go; need != "" && !c.AtLeast(f.At.Pos(), need) {
		return nil, fmt.Errorf("the file's Go version is too old: %s, not %s", cmp.Or(c.GoVersion(f.At.Pos()), "unknown"), need)
	}
	if f.Fix == nil {
		return nil, nil
	}
	change, err := f.Fix.Finish()
	for _, fc := range change {
		err = cmp.Or(err, c.changeable(fc.File))
	}
	if err == nil && !c.set.Hazards {
		err = c.StyleAt(f.At.Pos()).Check(c.Package, change)
	}
	return change, err
}

// suppressed reports whether a comment covers the finding at pos or, for a
// refactoring, any code that it would rewrite.
func (c *Context) suppressed(pos token.Pos, change edit.Change) bool {
	id := c.set.ID(c.rule)
	if c.directives[c.File(pos)].Suppress(id, pos, pos) {
		return true
	}
	return !c.set.Hazards && slices.ContainsFunc(change, func(fc edit.FileChange) bool {
		return slices.ContainsFunc(fc.Edits, func(e edit.Edit) bool {
			return e.End > e.Start && c.directives[fc.File].Suppress(id, fc.File.Token.Pos(e.Start), fc.File.Token.Pos(e.End-1))
		})
	})
}

// NoteOtherStyle counts code of a kind that only the functional style looks at.
func (c *Context) NoteOtherStyle(at analysis.Range) {
	c.result.InOtherStyle = append(c.result.InOtherStyle, Report{Pos: at.Pos(), End: at.Pos(), Last: at.End()})
}

// noteIgnored records, for `funclint why`, that a comment has suppressed f.
func (c *Context) noteIgnored(f Finding) {
	if c.Settings.Why && f.Message != "" && c.Editable(f.At.Pos()) {
		report := c.newReport(f.At, "an ignore comment covers it; delete that to get the finding: "+f.Message)
		report.Remote = true
		c.ignored = append(c.ignored, report)
	}
}

// Decline records why code is not reported, for -why and `funclint why`.
func (c *Context) Decline(at analysis.Range, why error) {
	if c.Settings.Why && c.Editable(at.Pos()) {
		report := c.newReport(at, why.Error())
		if c.set.Advice != "" && !strings.Contains(report.Message, "; ") {
			report.Message += "; " + c.set.Advice
		}
		_, report.Remote = errors.AsType[remote](why)
		c.result.Declined = append(c.result.Declined, report)
	}
}

// NotTheSmell marks a reason as no near miss, as for a plain data type or a loop that
// does something else. -why leaves it out, and `funclint why` gives it when asked about that line.
func NotTheSmell(why error) error { return remote{why} }

type remote struct{ error }

func (r remote) Unwrap() error { return r.error }

// newReport marks only the first line of at: an editor would underline a whole loop.
func (c *Context) newReport(at analysis.Range, message string) Report {
	if strings.Contains(message, "\n") {
		message = strings.Join(strings.Fields(message), " ")
	}
	end := min(at.End(), c.File(at.Pos()).LineEnd(at.Pos()))
	return Report{Rule: c.set.ID(c.rule), Hazard: c.set.Hazards, Pos: at.Pos(), End: end, Last: at.End(), Message: message}
}
