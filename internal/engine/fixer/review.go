package fixer

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// A Proposal is one fix, put to the user.
type Proposal struct {
	finding.Finding
	// Files returns the files before and after this fix alone.
	Files func() []output.FixedFile
	// Identity is the same if the package is fixed again from the start.
	Identity string
}

// A Verdict is what becomes of a fix.
type Verdict int

// The verdicts.
const (
	Refuse Verdict = iota
	Accept
	Ignore // refuse it, and write an ignore comment
)

// An Answer is the user's verdict on a proposal.
type Answer struct {
	Verdict Verdict
	Reason  string // for the ignore comment
}

// A refusal follows a finding from round to round, so that its fix is offered once.
type refusal struct {
	Answer
	file, rule string
	// anchor is the number of letters and digits before the finding, which gofmt
	// does not change. It is negative once another fix has rewritten that code.
	anchor int
	text   string // the finding's first line, by which it is known from then on
}

// review asks about each wanted fix in file order, and returns those to apply.
// One that overlaps an accepted fix waits for the next round, where it may be gone.
func (f *Fixer) review(a *Analysis, wanted func(rule.Report) bool) []rule.Report {
	pkg := a.Unit.Package
	reports := slices.SortedStableFunc(slices.Values(a.Result.Reports), func(x, y rule.Report) int {
		return cmp.Or(strings.Compare(pkg.File(x.Pos).Name, pkg.File(y.Pos).Name), cmp.Compare(x.Pos, y.Pos))
	})
	var plan edit.Plan
	var chosen []rule.Report
	for _, r := range reports {
		if r.Change == nil || !wanted(r) || !plan.Fits(r.Change) {
			continue
		}
		here := refusalAt(pkg.File(r.Pos), r)
		i := slices.IndexFunc(f.refusals, here.same)
		if i < 0 {
			if here.Answer = f.Ask(propose(pkg, r)); here.Verdict == Accept {
				plan.Add(r.Change)
				chosen = append(chosen, r)
				continue
			}
			i, f.refusals = len(f.refusals), append(f.refusals, here)
		}
		if refused := &f.refusals[i]; refused.Verdict == Ignore {
			r.Change, r.Message = ignore.Add(pkg.File(r.Pos), r.Pos, r.Rule, refused.Reason), ignoring
			if r.Change != nil && plan.Add(r.Change) {
				chosen, refused.Verdict = append(chosen, r), Refuse
			}
		}
	}
	return chosen
}

// ignoring is the message of a report whose change is an ignore comment.
const ignoring = "an ignore comment"

func propose(pkg *source.Package, r rule.Report) Proposal {
	return Proposal{finding.New(pkg, r), func() []output.FixedFile {
		var files []output.FixedFile
		edits := rule.Edits(pkg, []rule.Report{r})
		for _, file := range slices.SortedFunc(maps.Keys(edits), func(x, y *source.File) int { return strings.Compare(x.Name, y.Name) }) {
			files = append(files, output.FixedFile{Name: file.Name, Old: file.Content(), New: Rewrite(file.Content(), edits[file])})
		}
		return files
	}, identity(r)}
}

func refusalAt(file *source.File, r rule.Report) refusal {
	return refusal{
		file: file.Name, rule: r.Rule,
		anchor: alphanumerics(file.Content()[:file.Token.Offset(r.Pos)]),
		text:   strings.Join(strings.Fields(file.Text(r.Pos, r.End)), ""),
	}
}

func (r refusal) same(earlier refusal) bool {
	return r.rule == earlier.rule && (r.file == earlier.file && r.anchor == earlier.anchor || earlier.anchor < 0 && r.text == earlier.text)
}

func alphanumerics(text []byte) (n int) {
	for _, c := range text {
		if c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' {
			n++
		}
	}
	return n
}

// moveRefusals takes the anchors through the edits of a round.
func (f *Fixer) moveRefusals(pkg *source.Package, fixes []rule.Report) {
	if len(f.refusals) == 0 {
		return
	}
	for file, edits := range rule.Edits(pkg, fixes) {
		for i, r := range f.refusals {
			if r.file == file.Name && r.anchor >= 0 {
				f.refusals[i].anchor = moved(r.anchor, file.Content(), edits)
			}
		}
	}
}

func moved(anchor int, content []byte, edits []edit.Edit) int {
	shift, end, done := 0, 0, 0 // end counts what lies in content[:done]
	for _, e := range edits {
		start := end + alphanumerics(content[done:e.Start])
		end, done = start+alphanumerics(content[e.Start:e.End]), e.End
		switch {
		case anchor < start:
			return anchor + shift
		case anchor < end:
			return -1
		}
		shift += alphanumerics([]byte(e.Text)) - (end - start)
	}
	return anchor + shift
}
