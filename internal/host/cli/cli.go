// Package cli is the funclint command.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/funclint/funclint/internal/host/buildinfo"
	"github.com/funclint/funclint/internal/host/suite"
	"github.com/funclint/funclint/internal/host/vettool"
	"github.com/funclint/funclint/internal/report/manual"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/spell"
)

// The exit codes.
const (
	exitClean    = 0
	exitFindings = 1
	exitFailed   = 2
)

const usage = `funclint replaces throwaway types and hand-rolled loops with func values and
standard calls, and finds closures that capture the wrong variable.

Usage:
  funclint [flags] [packages]   report findings (default ./...); files may be named too
  funclint -fix [-i]            apply the safe fixes, or choose among them
  funclint init [-style STYLE]  set the module up for pipeline fixes
  funclint init -update         refresh its copy of seq
  funclint why FILE:LINE        say why the code there is reported, or why not
  funclint rules                list the rules
  funclint explain RULE         say what a rule does and why
  funclint gopls -o PATH        build a gopls that has the analyzers
  funclint version

  go vet -vettool=$(which funclint) ./...
  go fix -fixtool=$(which funclint) ./...

Exit status: 0 nothing to report, 1 findings remain (see -fail-on), 2 funclint could not do its job.

Flags:
`

// A command is one run of funclint.
type command struct {
	dir            string
	stdin          *os.File
	stdout, stderr *os.File
	sets           rule.Sets
	run            func(*rule.Unit) (*rule.Result, error)
	failed         atomic.Bool
}

// Main runs the command line and returns the exit code.
func Main() int {
	if vettool.Invoked(os.Args[1:]) {
		vettool.Main()
	}
	return runWith(suite.All(), suite.Run)
}

func runWith(sets rule.Sets, run func(*rule.Unit) (*rule.Result, error)) int {
	// An interrupt only cancels the context, so that it cannot land between two writes.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	c := &command{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, sets: sets, run: run}
	var code int
	var err error
	if c.dir, err = os.Getwd(); err == nil {
		code, err = c.dispatch(ctx, os.Args[1:])
	}
	if ctx.Err() != nil && err != nil && !errors.Is(err, errPartlyFixed) {
		err = errors.New("interrupted; nothing was written")
	}
	if errors.Is(err, flag.ErrHelp) {
		return exitClean
	}
	if err != nil {
		c.fail(err)
	}
	if c.failed.Load() {
		return exitFailed
	}
	return code
}

func (c *command) dispatch(ctx context.Context, args []string) (int, error) {
	args, err := c.changeDir(args)
	if err != nil {
		return exitFailed, err
	}
	if len(args) == 0 {
		return c.lint(ctx, args)
	}
	name, rest := args[0], args[1:]
	if len(rest) > 0 && (name == "rules" || name == "version") {
		return exitFailed, fmt.Errorf("funclint %s takes no arguments", name)
	}
	switch name {
	case "init":
		return exitClean, c.initModule(ctx, rest)
	case "rules":
		c.print(manual.List(c.sets))
	case "why":
		return exitClean, c.why(ctx, rest)
	case "explain":
		return exitClean, c.explain(rest)
	case "gopls":
		return exitClean, c.gopls(ctx, rest)
	case "version", "-version", "--version":
		c.print(buildinfo.Describe() + "\n")
	case "help":
		return c.lint(ctx, []string{"-h"})
	default:
		return c.lint(ctx, args)
	}
	return exitClean, nil
}

// changeDir obeys -C wherever it stands, for every subcommand, and returns the other arguments.
func (c *command) changeDir(args []string) ([]string, error) {
	var rest []string
	for ; len(args) > 0; args = args[1:] {
		name, dir, joined := strings.Cut(args[0], "=")
		if name != "-C" && name != "--C" {
			rest = append(rest, args[0])
			continue
		}
		if !joined && len(args) > 1 {
			dir, args = args[1], args[1:]
		}
		if dir == "" {
			return nil, errors.New("-C needs a folder")
		}
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(c.dir, dir)
		}
		c.dir = filepath.Clean(dir)
		if err := errors.Join(os.Chdir(c.dir), os.Setenv("PWD", c.dir)); err != nil {
			return nil, fmt.Errorf("-C: %w", err)
		}
	}
	return rest, nil
}

func (c *command) explain(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: funclint explain RULE; `funclint rules` lists them")
	}
	page, err := manual.Explain(c.sets, args[0])
	c.print(page)
	return err
}

// parse parses flags wherever they stand among args, and returns the other arguments.
func (c *command) parse(flags *flag.FlagSet, usage string, args []string) ([]string, error) {
	flags.SetOutput(io.Discard)
	var rest []string
	for {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			c.print(usage)
			flags.SetOutput(c.stdout)
			flags.PrintDefaults()
		}
		if err != nil {
			return nil, suggestFlag(flags, err)
		}
		if flags.NArg() == 0 {
			return rest, nil
		}
		rest, args = append(rest, flags.Arg(0)), flags.Args()[1:]
	}
}

func suggestFlag(flags *flag.FlagSet, err error) error {
	name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !ok {
		return err
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
	return spell.Unknown("flag", name, names)
}

// print writes to standard output. Results that did not arrive are a failure.
func (c *command) print(text string) {
	if text == "" {
		return
	}
	if _, err := c.stdout.WriteString(text); err != nil {
		c.fail(err)
	}
}

// note writes to standard error, where a failure could not be reported.
func (c *command) note(text string) { _, _ = c.stderr.WriteString(text) }

var startsWithPosition = regexp.MustCompile(`^(\w:)?[^:]+\.\w+:\d+(:\d+)?: `)

// fail reports err and makes the exit code 2. A line that starts with a
// position is left as the compiler would write it, for editors to follow.
func (c *command) fail(err error) {
	c.failed.Store(true)
	for i, line := range strings.Split(strings.TrimSpace(err.Error()), "\n") {
		if i == 0 && !startsWithPosition.MatchString(line) {
			line = "funclint: " + line
		}
		c.note(output.Printable(c.shorten(line)) + "\n")
	}
}

// shorten makes the paths in text relative to the working directory.
func (c *command) shorten(text string) string {
	if filepath.Dir(c.dir) == c.dir {
		return text
	}
	return strings.ReplaceAll(text, c.dir+string(filepath.Separator), "")
}
