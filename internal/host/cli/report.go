package cli

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/funclint/funclint/internal/engine/changed"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule/config"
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
		left.Add(found)
	}
	left.Declined = slices.DeleteFunc(left.Declined, func(f finding.Finding) bool { return f.Remote })
	left.Findings, left.Declined = finding.Sort(left.Findings), finding.Sort(left.Declined)

	if r.diff {
		r.printPatch(files)
		unfixed := slices.DeleteFunc(slices.Clone(left.Findings), finding.Finding.HasFix)
		r.note(r.printer(r.stderr).Render("text", unfixed) + r.printer(r.stderr).Declined(left.Declined))
	} else {
		r.printFindings(left)
	}
	for _, note := range slices.Concat(left.Notes, r.notes(outcomes)) {
		r.note(output.Printable(r.shorten(note)) + "\n")
	}
	r.printErrors(outcomes)
	if !r.diff {
		r.summarise(left, fixes, len(files))
	}
	if slices.ContainsFunc(left.Findings, r.fails) {
		return exitFindings
	}
	return exitClean
}

// fails reports whether f makes the exit code 1.
func (r *lintRun) fails(f finding.Finding) bool {
	return r.settings.FailOn == config.FailOnAny || r.settings.FailOn == config.FailOnHazard && f.Hazard
}

func (r *lintRun) write(ctx context.Context, o *driver.Outcome) bool {
	return r.writes.do(ctx, func() bool {
		err := disk.Replace(o.Dir, o.Files)
		if err != nil {
			o.Errors = append(o.Errors, err)
		}
		return err == nil
	})
}

// printPatch gives files their real names, since a patch cannot pass through a symbolic link.
func (r *lintRun) printPatch(files []disk.File) {
	printer := r.printer(r.stdout)
	printer.Dir = disk.Resolve(printer.Dir)
	fixed := make([]output.FixedFile, len(files))
	for i, file := range files {
		fixed[i] = output.FixedFile{Name: disk.Resolve(file.Name), Old: file.Old, New: file.New}
	}
	r.print(printer.Patch(fixed))
}

// printFindings keeps standard output to the one format.
func (r *lintRun) printFindings(found driver.Found) {
	printer := r.printer(r.stdout)
	printer.Terminal = printer.Terminal && !r.interactive // The user has just seen the rewrites.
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

// notes says what was not done, and why.
func (r *lintRun) notes(outcomes []*driver.Outcome) []string {
	var notes []string
	for _, name := range r.leftOut {
		notes = append(notes, fmt.Sprintf("funclint: %s is not in this build; GOOS, GOARCH or -tags can select it", name))
	}
	forbidden := map[string]int{}
	for _, o := range outcomes {
		notes = append(notes, o.Withheld...)
		for _, unchecked := range o.Unchecked {
			if note := "funclint: " + unchecked; !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
		for _, why := range o.Forbidden {
			forbidden[why]++
		}
	}
	for _, why := range slices.Sorted(maps.Keys(forbidden)) {
		notes = append(notes, fmt.Sprintf("funclint: %s not applied: %s", count(forbidden[why], "fix", "fixes"), why))
	}
	return notes
}

func (r *lintRun) printer(to *os.File) output.Printer {
	terminal := isTerminal(to)
	return output.Printer{
		Dir: r.dir, Top: changed.Top(r.dir), Rules: r.sets, Version: buildinfo.Version(),
		Terminal: terminal,
		Colour:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
