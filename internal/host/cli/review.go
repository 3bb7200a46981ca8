package cli

import (
	"bufio"
	"context"
	"strings"

	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/report/output"
)

const reviewHelp = `y - apply this fix
n - do not apply it
a - apply it and all later fixes of this rule; after a safe one, unsafe ones are still asked about
d - apply neither it nor any later fix of this rule
i - write an ignore comment instead; a reason may follow, as in: i clearer as a loop
q - quit, keeping what was accepted; Ctrl-C writes nothing
`

// A reviewer asks the user about each fix, as `git add -p` does about each hunk.
type reviewer struct {
	*lintRun
	ctx      context.Context
	progress *progress
	input    *bufio.Reader

	quit     bool
	standing map[kind]fixer.Verdict // from the answers a and d
}

// A kind is the fixes that one answer can cover.
type kind struct {
	rule   string
	unsafe bool
}

func newReviewer(ctx context.Context, r *lintRun, progress *progress) *reviewer {
	return &reviewer{lintRun: r, ctx: ctx, progress: progress, input: bufio.NewReader(r.stdin), standing: map[kind]fixer.Verdict{}}
}

func (r *reviewer) Done() bool { return r.quit }

func (r *reviewer) About(p fixer.Proposal) fixer.Answer {
	this := kind{p.Rule, p.Risk != ""}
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
		r.note(printer.Prompt("Apply this " + p.Safety() + " fix [y,n,a,d,i,q,?]?"))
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

// readLine returns the next answer, fit to stand in a comment. The end of the input, or an interrupt, is "q".
func (r *reviewer) readLine() string {
	read := make(chan string, 1)
	go func() {
		line, err := r.input.ReadString('\n')
		if err != nil && line == "" {
			line = "q"
		}
		read <- line
	}()
	select {
	case <-r.ctx.Done():
		return "q"
	case line := <-read:
		line = strings.ReplaceAll(strings.ToValidUTF8(line, "\ufffd"), "\ufeff", "")
		line = output.Printable(strings.Join(strings.Fields(line), " "))
		if !isTerminal(r.stdin) {
			r.note(line + "\n") // A terminal would have echoed it.
		}
		return line
	}
}
