package cli

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/funclint/funclint/internal/engine/changed"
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
		left.AfterInit = append(left.AfterInit, found.AfterInit...)
	}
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
	if len(left.Findings) > 0 {
		return exitFindings
	}
	return exitClean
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

// summarise tells a person what was done, and what to try next.
func (r *lintRun) summarise(left driver.Found, fixes, files int) {
	if !isTerminal(r.stderr) {
		return
	}
	if r.unvisited > 0 {
		r.note(fmt.Sprintf("./... leaves out %s of go.work; `funclint work` covers all of them.\n", count(r.unvisited, "other module", "other modules")))
	}
	findings := count(len(left.Findings), "finding", "findings")
	fixable := len(left.Findings) - len(slices.DeleteFunc(slices.Clone(left.Findings), finding.Finding.HasFix))
	var sentences []string
	more := "more "
	switch {
	case fixes > 0:
		sentences = append(sentences, fmt.Sprintf("Applied %s to %s; %s left.", count(fixes, "fix", "fixes"), count(files, "file", "files"), findings))
	case fixable > 0 && !r.fix:
		sentences = append(sentences, fmt.Sprintf("%s; -fix mends %d.", findings, fixable))
	default:
		more = ""
	}
	if n := len(finding.Sort(left.AfterInit)); n > 0 {
		sentences = append(sentences, fmt.Sprintf("After `funclint init`, -fix would mend %s.", count(n, more+"loop", more+"loops")))
	}
	if len(sentences) > 0 {
		r.note(strings.Join(sentences, " ") + "\n")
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
		Dir: r.dir, Top: changed.Top(r.dir), Rules: r.sets, Version: buildinfo.Version(),
		Terminal: terminal,
		Colour:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
