package driver

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/report/finding"
)

// review fixes the targets that have fixes one after another, in order of folder, asking about each fix.
func (r *runner) review(ctx context.Context, outcomes []*Outcome) {
	var order []int
	for i, o := range outcomes {
		if len(o.Errors) == 0 && slices.ContainsFunc(o.Before.Findings, finding.Finding.HasFix) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		return strings.Compare(outcomes[i].Dir+string(filepath.Separator), outcomes[j].Dir+string(filepath.Separator))
	})
	for _, i := range order {
		if ctx.Err() != nil || r.Ask.Done() {
			return
		}
		given := answers{}
		w := r.newWork(r.graph.Targets[i])
		w.fixing, w.ask = true, given.askOnce(r.Ask)
		outcomes[i] = w.run()
		outcomes[i].answers = given
	}
}

func countFixes(outcomes []*Outcome, spans []span) (n int) {
	add := func(f finding.Finding) {
		if f.HasFix() {
			n++
		}
	}
	for _, o := range outcomes {
		for _, f := range o.Before.Findings {
			add(f)
		}
	}
	for _, sp := range spans {
		add(sp.Finding)
	}
	return n
}

// answers are those that the user has given for one target, by the identity of the fix.
type answers map[string][]fixer.Answer

// askOnce asks the reviewer about the fixes that the user has not refused before, and adds the answers to a.
func (a answers) askOnce(reviewer Reviewer) func(fixer.Proposal) fixer.Answer {
	earlier := maps.Clone(a)
	return func(p fixer.Proposal) (answer fixer.Answer) {
		if slices.ContainsFunc(earlier[p.Identity], func(old fixer.Answer) bool { return old.Verdict != fixer.Accept }) {
			return fixer.Answer{Verdict: fixer.Refuse}
		}
		answer = reviewer.About(p)
		a[p.Identity] = append(a[p.Identity], answer)
		return answer
	}
}

// replay gives the same answers again, and refuses any fix that the user has not seen.
func (a answers) replay() func(fixer.Proposal) fixer.Answer {
	left := maps.Clone(a)
	return func(p fixer.Proposal) (answer fixer.Answer) {
		if queue := left[p.Identity]; len(queue) > 0 {
			answer, left[p.Identity] = queue[0], queue[min(1, len(queue)-1):]
		}
		return answer
	}
}
