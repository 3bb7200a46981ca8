package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
)

// report writes the fixed files if that was asked for, prints what remains, and returns the exit code.
func (r *lintRun) report(ctx context.Context, outcomes []*driver.Outcome) int {
	var left driver.Found
	var files []disk.File
	fixes := 0
	for _, o := range outcomes {
		found := o.Before
		if len(o.Files) > 0 && (r.diff || r.write(ctx, o)) {
			files = append(files, o.Files...)
			fixes += len(o.Applied)
			if !r.diff {
				found = o.After
			}
		}
		left.Findings = append(left.Findings, found.Findings...)
		left.Declined = append(left.Declined, found.Declined...)
		left.Notes = append(left.Notes, found.Notes...)
	}
	left.Findings, left.Declined = finding.Sort(left.Findings), finding.Sort(left.Declined)

	if r.diff {
		r.print(r.printer(r.stdout).Patch(files))
		unfixed := slices.DeleteFunc(slices.Clone(left.Findings), finding.Finding.HasFix)
		r.note(r.printer(r.stderr).Render("text", unfixed) + r.printer(r.stderr).Declined(left.Declined))
	} else {
		r.printFindings(left)
	}
	for _, note := range left.Notes {
		r.note(output.Printable(r.shorten(note)) + "\n")
	}
	r.printErrors(outcomes)
	if !r.diff {
		r.summarise(left.Findings, fixes, len(files))
	}
	if ctx.Err() != nil {
		r.fail(errors.New("interrupted; each package is either fixed or untouched"))
	}
	if len(left.Findings) > 0 {
		return exitFindings
	}
	return exitClean
}

func (r *lintRun) write(ctx context.Context, o *driver.Outcome) bool {
	if ctx.Err() != nil {
		return false
	}
	err := disk.Replace(o.Dir, o.Files)
	if err != nil {
		o.Errors = append(o.Errors, err)
	}
	return err == nil
}

// printFindings keeps standard output to the one format.
func (r *lintRun) printFindings(found driver.Found) {
	printer := r.printer(r.stdout)
	extra := printer.Declined(found.Declined)
	if r.settings.Stats {
		extra = output.Stats(found.Findings, found.Declined)
	}
	switch {
	case r.settings.Format != "text":
		r.print(printer.Render(r.settings.Format, found.Findings))
		r.note(extra)
	case r.settings.Stats:
		r.print(extra)
	default:
		r.print(printer.Render("text", found.Findings) + extra)
	}
}

// printErrors prints each error once: many packages can share one cause.
func (r *lintRun) printErrors(outcomes []*driver.Outcome) {
	seen := map[string]bool{}
	var show func(err error)
	show = func(err error) {
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			for _, part := range joined.Unwrap() {
				show(part)
			}
		} else if !seen[err.Error()] {
			seen[err.Error()] = true
			r.fail(err)
		}
	}
	for _, o := range outcomes {
		for _, err := range o.Errors {
			show(err)
		}
	}
}

func (r *lintRun) summarise(left []finding.Finding, fixes, files int) {
	fixable := len(left) - len(slices.DeleteFunc(slices.Clone(left), finding.Finding.HasFix))
	switch {
	case r.fix && fixable > 0 && !r.failed:
		r.note(fmt.Sprintf("funclint: %s not applied: -fix writes only inside the main modules, and not to vendor\n", count(fixable, "fix", "fixes")))
	case !isTerminal(r.stderr):
	case fixes > 0:
		r.note(fmt.Sprintf("Applied %s to %s; %s left.\n", count(fixes, "fix", "fixes"), count(files, "file", "files"), count(len(left), "finding", "findings")))
	case fixable > 0 && !r.fix:
		r.note(fmt.Sprintf("%s; -fix mends %d.\n", count(len(left), "finding", "findings"), fixable))
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func (r *lintRun) printer(to *os.File) output.Printer {
	terminal := isTerminal(to)
	return output.Printer{
		Dir: r.dir, Rules: r.sets, Version: buildinfo.Version(),
		Terminal: terminal,
		Colour:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
