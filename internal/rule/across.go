package rule

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// RunAcross is the second pass of set over a group of leads. units are the packages
// that mention them, type-checked together, and the result's positions are those of program.
func RunAcross(set *Set, units []*Unit, module *Module) (program *source.Program, result *Result, err error) {
	var packages []*source.Package
	for _, u := range units {
		u.View, packages = WholeModule, append(packages, u.Package)
	}
	c := newContext(set, source.NewProgram(packages...), units)
	c.Module = module
	defer c.catch(&err)
	for _, lead := range module.Leads {
		for _, u := range units {
			i := slices.IndexFunc(u.Files, func(file *source.File) bool { return file.Name == lead.File })
			if i < 0 || lead.Role == Partner {
				continue
			}
			file := u.Files[i]
			if at, ok := file.Cursor.FindByPos(file.Token.Pos(lead.Start), file.Token.Pos(lead.End)); ok {
				c.Unit, c.Limits = u, u.Settings.Limits
				c.visit(at, u.enabled(set, at.Node().Pos()))
			}
		}
	}
	return c.Program, c.result, nil
}

// ReportJoint is [Context.Report] for a finding whose fix may span the packages of
// c.Program. names are the identifiers that go or change their type: a file that
// the program lacks must not have them.
//
// If a file that the fix needs is not the fix's to change, the finding says so and has none.
func (c *Context) ReportJoint(f Finding, fix *edit.Joint, names []string) bool {
	if err := fix.Err(); err != nil {
		c.Decline(f.At, err)
		return false
	}
	if c.View != WholeModule {
		f.Fix = fix.At(f.At.Pos())
		return c.Report(f)
	}
	change, obstacle, err := c.finishJoint(fix)
	if err != nil {
		c.Decline(f.At, err)
		return false
	}
	c.reported = true
	if !c.Editable(f.At.Pos()) || c.suppressed(f.At.Pos(), nil) || slices.ContainsFunc(f.Related, c.isIgnored) {
		c.noteIgnored(f)
		return true
	}
	report := c.newReport(f.At, f.Message)
	report.Related, report.Names = f.Related, names
	switch {
	case obstacle != "":
		report.Message += NoFixBecause(obstacle)
	case f.Risk != "":
		report.Risk, report.Message = f.Risk, report.Message+"; unsafe fix: "+f.Risk
	}
	if obstacle == "" && (f.Risk == "" || c.Settings.UnsafeFixes) {
		report.Change = change
	}
	c.result.Reports = append(c.result.Reports, report)
	return true
}

// NoFixBecause returns the end of the message of a finding whose fix is held back by obstacle.
func NoFixBecause(obstacle string) string { return "; no fix, because " + obstacle }

// finishJoint returns the change, or something that the user could take out of its way, or why it is no good.
func (c *Context) finishJoint(fix *edit.Joint) (change edit.Change, obstacle string, err error) {
	var last *Unit
	for _, file := range fix.Edited() {
		in := c.In(file.Syntax.Pos())
		if obstacle = in.closed(file); obstacle != "" {
			return nil, obstacle, nil
		}
		if in.Unit == last {
			continue
		}
		last = in.Unit
		part, err := in.finish(Finding{At: file.Syntax.Name, Fix: fix.At(file.Syntax.Pos())})
		if err != nil {
			return nil, "", err
		}
		change = append(change, part...)
	}
	for _, fc := range change {
		if c.In(fc.File.Syntax.Pos()).suppressed(token.NoPos, edit.Change{fc}) {
			obstacle = cmp.Or(obstacle, "it would change code in "+shortName(fc.File)+" that has an ignore comment")
		}
	}
	return change, obstacle, nil
}

// closed says why file is not for a fix to change, if it is not.
func (c *Context) closed(file *source.File) string {
	switch name := shortName(file); {
	case file.Generated:
		return fmt.Sprintf("it would change %s, which is generated", name)
	case !c.open[file]:
		return fmt.Sprintf("it would change %s, which the settings exclude", name)
	case c.faulty[file]:
		return fmt.Sprintf("it would change %s, which has a malformed ignore comment", name)
	}
	return ""
}

// isIgnored reports whether a comment on that very line, not one for the whole file, covers a related place.
func (c *Context) isIgnored(related analysis.RelatedInformation) bool {
	u := c.UnitAt(related.Pos)
	onLines := slices.DeleteFunc(slices.Clone(u.directives[u.File(related.Pos)]), func(d *ignore.Directive) bool { return d.Kind == ignore.File })
	return onLines.Suppress(c.set.ID(c.rule), related.Pos, related.Pos)
}

// shortName names a file by its folder too.
func shortName(file *source.File) string {
	return filepath.Base(filepath.Dir(file.Name)) + "/" + filepath.Base(file.Name)
}

// Where names the place of n for a message: by its folder too, if that is not the one of the finding.
func (c *Context) Where(n ast.Node) string {
	file := c.Program.File(n.Pos())
	if filepath.Dir(file.Name) != c.Dir {
		return fmt.Sprintf("%s:%d", shortName(file), c.Line(n.Pos()))
	}
	return fmt.Sprintf("%s:%d", filepath.Base(file.Name), c.Line(n.Pos()))
}
