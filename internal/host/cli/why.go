package cli

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/report/subject"
	"github.com/funclint/funclint/internal/rule/config"
)

// fileAndLine matches a position as the compiler or a finding gives it.
var fileAndLine = regexp.MustCompile(`^(.+?\.go):(\d+)(?::\d+)?:?$`)

// why says what every rule makes of the code on one line. It runs them all, so that it can name one that is turned off.
func (c *command) why(ctx context.Context, args []string) error {
	r, err := c.newLintRun(args)
	if err != nil {
		return err
	}
	m := fileAndLine.FindStringSubmatch(r.args[0])
	if len(r.args) > 1 || m == nil || r.fix || r.diff {
		return errors.New("usage: funclint why FILE.go:LINE")
	}
	name := m[1]
	if !filepath.IsAbs(name) {
		name = filepath.Join(c.dir, name)
	}
	content, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	line, _ := strconv.Atoi(m[2]) // A number that overflows is past the end too.
	if lines := strings.Count(strings.TrimSuffix(string(content), "\n"), "\n") + 1; line < 1 || line > lines {
		return fmt.Errorf("%s has only %s", m[1], count(lines, "line", "lines"))
	}
	q := question{lintRun: r, name: name, line: line}
	if q.own, err = config.Load(filepath.Dir(name), r.options, c.sets.CheckName); err != nil {
		return err
	}

	r.args, r.settings.NewFromRev, r.options.AllRules = []string{name}, "", true
	r.options.Values = append(r.options.Values, config.Value{Key: "why", Data: true})
	defer r.copies.Close()
	progress := startProgress(c.stderr)
	defer progress.stop()
	_, err = r.writes.abandonOnInterrupt(ctx, func() (int, error) {
		outcomes, err := r.analyse(ctx, progress)
		progress.stop()
		for _, o := range outcomes {
			q.found.Add(o.Before)
		}
		if r.printErrors(outcomes); err == nil && !c.failed.Load() {
			c.print(q.answer(content))
		}
		return exitClean, err
	})
	return err
}

// A question is about one line of a file.
type question struct {
	*lintRun
	name  string
	line  int
	own   *config.Settings // the user's, in which not every rule is on
	found driver.Found
}

func (q question) answer(content []byte) string {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, q.name, content, parser.ParseComments) // Its package has type-checked, or it is left out.
	say := func(sentence string) string {
		return fmt.Sprintf("%s:%d: %s\n", output.Printable(q.shorten(q.name)), q.line, output.Printable(sentence))
	}
	switch {
	case slices.Contains(q.leftOut, q.name):
		return say("the file is not in this build; set GOOS or GOARCH, or pass -tags, to select it")
	case ast.IsGenerated(file):
		return say("the file is generated, and funclint leaves such files alone")
	case q.own.Exclude.Match(q.name):
		return say("the settings exclude the file; take it out of exclude in " + config.FileName)
	case !q.own.Test && strings.HasSuffix(q.name, "_test.go"):
		return say("the settings leave test files out; set test = true")
	}
	code := subject.At(fset, file, q.line)
	if text := q.say(func(f finding.Finding) bool { return f.Start.Line == q.line || code.Is(f) }); text != "" {
		return text
	}
	if text := q.say(code.IsAbout); text != "" {
		return text
	}
	for _, note := range q.found.Notes {
		if strings.HasPrefix(note, fmt.Sprintf("%s:%d:", q.name, code.Function)) {
			return output.Printable(q.shorten(note)) + "\n"
		}
	}
	return say(code.Silence)
}

// say returns the findings, or else the reasons for none, that concern the file and pass wanted.
func (q question) say(wanted func(finding.Finding) bool) string {
	concerns := func(f finding.Finding) bool {
		return f.File == q.name && wanted(f) || slices.ContainsFunc(f.Related, func(r finding.Related) bool {
			return r.File == q.name && wanted(finding.Finding{Span: r.Span, LastLine: r.End.Line})
		})
	}
	pick := func(all []finding.Finding, on bool) []finding.Finding {
		return slices.DeleteFunc(finding.Sort(slices.Clone(all)), func(f finding.Finding) bool { return !concerns(f) || q.isOn(f) != on })
	}
	printer, off := q.printer(q.stdout), pick(q.found.Findings, false)
	if reported := pick(q.found.Findings, true); len(reported) > 0 {
		return printer.Render("text", reported)
	}
	for i, f := range off {
		off[i].Message = fmt.Sprintf("the rule is turned off here; with -enable %s, and no override against it, it reports: %s", f.Rule, f.Message)
	}
	reasons := pick(q.found.Declined, true)
	if slices.ContainsFunc(reasons, func(f finding.Finding) bool { return !f.Remote }) {
		reasons = slices.DeleteFunc(reasons, func(f finding.Finding) bool { return f.Remote })
	}
	if len(reasons)+len(off) == 0 {
		reasons = slices.DeleteFunc(pick(q.found.Declined, false), q.isOptIn)
	}
	return printer.Declined(append(reasons, off...))
}

func (q question) isOn(f finding.Finding) bool {
	analyzer, name, _ := strings.Cut(f.Rule, "/")
	return q.own.EnabledIn(f.File, analyzer, name, q.isOptIn(f))
}

func (q question) isOptIn(f finding.Finding) bool {
	r := q.sets.Find(f.Rule)
	return r != nil && r.OptIn
}
