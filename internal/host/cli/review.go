package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule/config"
)

const reviewHelp = `y - apply this fix
n - do not apply it
a - apply it and all later fixes of this rule; after a safe one, unsafe ones are still asked about
d - apply neither it nor any later fix of this rule; at the end you can turn the rule off for good
i - write an ignore comment instead; a reason may follow, as in: i clearer as a loop
q - quit, keeping what was accepted; Ctrl-C writes nothing
`

// A reviewer asks the user about each fix, as `git add -p` does about each hunk.
type reviewer struct {
	*lintRun
	ctx      context.Context
	progress *progress
	input    *bufio.Reader

	quit        bool
	ended       bool // the input has
	seen, total int
	refused     []string               // the rules that have had the answer d
	standing    map[kind]fixer.Verdict // from the answers a and d
}

// A kind is the fixes that one answer can cover.
type kind struct {
	rule   string
	unsafe bool
}

func newReviewer(ctx context.Context, r *lintRun, progress *progress) *reviewer {
	return &reviewer{lintRun: r, ctx: ctx, progress: progress, input: bufio.NewReader(r.stdin), standing: map[kind]fixer.Verdict{}}
}

func (r *reviewer) Expect(fixes int) { r.total = fixes }

func (r *reviewer) Done() bool { return r.quit }

func (r *reviewer) About(p fixer.Proposal) fixer.Answer {
	this := kind{p.Rule, p.Risk != ""}
	r.seen++
	if verdict, ok := r.standing[this]; r.quit {
		return fixer.Answer{Verdict: fixer.Refuse}
	} else if ok {
		return fixer.Answer{Verdict: verdict}
	}
	r.progress.stop()
	printer := r.printer(r.stderr)
	r.note(printer.Proposal(p.Finding, p.Files()))
	defer r.note("\n")
	for {
		r.note(printer.Prompt(fmt.Sprintf("(%d of %d) Apply this %s fix [y,n,a,d,i,q,?]?", r.seen, max(r.seen, r.total), p.Safety())))
		word, reason, _ := strings.Cut(r.readLine(), " ")
		switch strings.ToLower(word) {
		case "y", "yes":
			return fixer.Answer{Verdict: fixer.Accept}
		case "n", "no":
			return fixer.Answer{Verdict: fixer.Refuse}
		case "a", "all":
			r.standing[this], r.standing[kind{p.Rule, false}] = fixer.Accept, fixer.Accept
			return fixer.Answer{Verdict: fixer.Accept}
		case "d", "none":
			r.standing[kind{p.Rule, true}], r.standing[kind{p.Rule, false}] = fixer.Refuse, fixer.Refuse
			r.refused = append(r.refused, p.Rule)
			return fixer.Answer{Verdict: fixer.Refuse}
		case "i", "ignore":
			return fixer.Answer{Verdict: fixer.Ignore, Reason: reason}
		case "q", "quit":
			r.quit = true
			return fixer.Answer{Verdict: fixer.Refuse}
		}
		r.note(reviewHelp)
	}
}

// offerToDisable asks whether to turn off, in the settings, each rule that the user wanted none of.
// It comes after the last fix, so that it takes no answer that was meant for one.
func (r *reviewer) offerToDisable() {
	name := r.settings.File
	if gomod, _ := config.FindUp(r.dir, "go.mod"); name == "" {
		name = filepath.Join(filepath.Dir(cmp.Or(gomod, filepath.Join(r.dir, "go.mod"))), config.FileName)
	}
	for _, id := range r.refused {
		if r.ended || r.ctx.Err() != nil || r.diff {
			return
		}
		r.note(r.printer(r.stderr).Prompt(fmt.Sprintf("Turn %s off in %s [y,n]?", id, output.Printable(r.shorten(name)))))
		if answer := strings.ToLower(r.readLine()); answer == "y" || answer == "yes" {
			r.writes.do(r.ctx, func() bool {
				err := disable(name, id)
				if err != nil {
					r.fail(fmt.Errorf("%s: %w", name, err))
				}
				return err == nil
			})
		}
	}
}

// disable adds the rule id to the disable list of the settings file called name, which need not exist.
func disable(name, id string) error {
	old, readErr := os.ReadFile(name)
	if readErr != nil && !errors.Is(readErr, fs.ErrNotExist) {
		return readErr
	}
	content, err := config.WithDisabled(old, id)
	switch {
	case err != nil:
		return err
	case readErr != nil:
		return os.WriteFile(name, content, 0o666)
	}
	return disk.Replace(filepath.Dir(name), []disk.File{{Name: name, Old: old, New: content}})
}

// endOfInput stands for that among the lines that are read, none of which is empty.
const endOfInput = ""

// readLine returns the next answer, fit to stand in a comment. The end of the input, or an interrupt, is "q".
func (r *reviewer) readLine() string {
	read := make(chan string, 1)
	go func() {
		line, _ := r.input.ReadString('\n') // A failure ends the input too.
		read <- line
	}()
	select {
	case <-r.ctx.Done():
		return "q"
	case line := <-read:
		if r.ended = line == endOfInput; r.ended {
			line = "q"
		}
		line = strings.ReplaceAll(strings.ToValidUTF8(line, "\ufffd"), "\ufeff", "")
		line = output.Printable(strings.Join(strings.Fields(line), " "))
		if !isTerminal(r.stdin) {
			r.note(line + "\n") // A terminal would have echoed it.
		}
		return line
	}
}
