package driver

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// A secondPass finds and makes the fixes that span packages.
type secondPass struct {
	user     *runner
	outcomes []*Outcome // of the user's targets, and then one for the rest of the module
	own      *module
	others   map[load.Build]*module // nil for one that does not load

	spans    []span // in the files as they are on disk
	declined []finding.Finding

	outsiders func() []outsider
	mayWrite  func(p *load.Package, filename string) error
	overlay   map[string][]byte       // all that has been fixed so far
	answers   map[string]fixer.Answer // by the identity of a fix; one that has been withheld counts as refused
}

// A span is a finding of the second pass, with what it takes to check its fix.
type span struct {
	finding.Finding
	packages []string             // those that mention what it changes
	builds   []load.Build         // the others in which it changes files
	sums     map[string]cache.Key // of the files that it changes, as the rules saw them
}

// findAcross starts the second pass, which has nothing to do unless the first has left a lead.
func (r *runner) findAcross(ctx context.Context, outcomes []*Outcome) *secondPass {
	s := &secondPass{user: r, outcomes: outcomes, others: map[load.Build]*module{}, answers: map[string]fixer.Answer{}}
	if ctx.Err() != nil || len(s.leads(false)) == 0 {
		return s
	}
	rest := &Outcome{Dir: r.graph.Request.WorkDir()}
	s.outcomes = append(slices.Clip(outcomes), rest)
	whole, err := r.graph.Whole(ctx)
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		rest.Unchecked = append(rest.Unchecked, "nothing that spans packages is reported, since the rest of the module does not load: "+cause)
		return s
	}
	if s.own = newModule(r); whole != r.graph {
		s.own = newModule(r.forModule(whole))
	}
	for i, t := range r.graph.Targets {
		if r.graph.Request.Tests {
			s.own.known[t.Path] = outcomes[i].contribution()
		}
	}
	s.outsiders, s.mayWrite = sync.OnceValue(func() []outsider { return findOutsiders(whole) }), Writable(whole)

	r.progress("across packages", 0, 1)
	s.spans, s.declined = s.find(ctx, s.leads(false))
	return s
}

// finish makes the fixes, if the job asks for them, on top of those in outcomes. It returns those with its own results.
func (s *secondPass) finish(ctx context.Context, outcomes []*Outcome) []*Outcome {
	if copy(s.outcomes, outcomes); s.own == nil {
		return s.outcomes
	}
	s.record(s.spans, s.declined, func(o *Outcome) *Found { return &o.Before })
	if s.user.Fix != nil {
		s.fix(ctx, s.spans, s.declined)
	}
	return s.outcomes
}

// forModule returns a runner that only finds, in every package of g.
func (r *runner) forModule(g *load.Graph) *runner {
	job := r.Job
	if job.Fix, job.Ask, job.Keep = nil, nil, nil; g.Request.Overlay != nil {
		job.Cache = nil // Its keys are those of the files on disk.
	}
	return newRunner(g, job)
}

// leads returns those in the code that the user asks about, as it is on disk or as it has been fixed.
func (s *secondPass) leads(fixed bool) []rule.Lead {
	var all []rule.Lead
	for i, t := range s.user.graph.Targets {
		found := s.outcomes[i].Before
		if fixed && len(s.outcomes[i].Files) > 0 {
			found = s.outcomes[i].After
		}
		for _, lead := range found.Leads {
			at := finding.Finding{LastLine: lead.Line}
			at.File, at.Start.Line = lead.File, lead.Line
			// A type that its own package converts to nothing is found from its interface.
			if (lead.Role != rule.Partner || lead.Enters != "") && t.Covers(lead.File) && (s.user.Keep == nil || s.user.Keep(at, s.overlay)) {
				all = append(all, lead)
			}
		}
	}
	return all
}

// targetOf returns the index of the user's target that has a file which the user has named, or -1.
func (s *secondPass) targetOf(name string) int {
	return slices.IndexFunc(s.user.graph.Targets, func(t *load.Target) bool { return t.Dir() == filepath.Dir(name) && t.Covers(name) })
}

// find returns what there is to say about the groups of leads.
func (s *secondPass) find(ctx context.Context, leads []rule.Lead) (spans []span, declined []finding.Finding) {
	rest := s.outcomes[len(s.outcomes)-1]
	for _, g := range s.own.groups(ctx, leads) {
		if g.err != nil {
			rest.Errors = append(rest.Errors, g.err)
		}
		for _, f := range g.Findings {
			if !s.isWanted(f) {
				continue
			}
			sp := span{Finding: f, sums: maps.Clone(g.Sums)}
			for _, t := range g.members {
				sp.packages = append(sp.packages, t.Path)
			}
			obstacle, err := s.complete(ctx, g, &sp)
			if err != nil {
				if settings, _ := s.user.settings.For(filepath.Dir(f.File)); settings != nil && settings.Why {
					f.Message, f.Edits, f.Risk = err.Error(), nil, ""
					declined = append(declined, f)
				}
				continue
			}
			if obstacle = cmp.Or(obstacle, s.forbidden(sp)); obstacle != "" && sp.HasFix() {
				sp.Message, sp.Edits, sp.Risk = sp.Message+rule.NoFixBecause(obstacle), nil, ""
			}
			spans = append(spans, sp)
		}
		declined = append(declined, slices.DeleteFunc(slices.Clone(g.Declined), func(f finding.Finding) bool { return !s.isWanted(f) })...)
	}
	return spans, declined
}

// isWanted reports whether the user has named the place of f, or of one of its types, and wants findings there.
func (s *secondPass) isWanted(f finding.Finding) bool {
	named := s.targetOf(f.File) >= 0 || slices.ContainsFunc(f.Related, func(r finding.Related) bool { return s.targetOf(r.File) >= 0 })
	return named && (s.user.Keep == nil || s.user.Keep(f, s.overlay))
}

// complete adds to sp what the files outside the build need, by finding it again in their
// builds. It returns what is in the way of the fix, or an error if there is no finding after all.
func (s *secondPass) complete(ctx context.Context, g *group, sp *span) (obstacle string, err error) {
	if g.blind != "" {
		return g.blind + " may use it, and does not compile", nil
	}
	for _, o := range s.outsiders() {
		name := s.own.needs(o, g, sp.Names)
		switch {
		case name == "":
			continue
		case o.module != "":
			return fmt.Sprintf("the module in %s, which is not in the workspace, uses %s", s.relative(o.module), name), nil
		case isPassedOverByGo(s.relative(o.name)):
			continue
		}
		b, ok := s.own.graph.BuildOf(o.name)
		if !ok || !s.user.OtherBuilds || s.in(ctx, b) == nil {
			return fmt.Sprintf("%s, which is outside the build, mentions %s", s.relative(o.name), name), nil
		}
		if !slices.Contains(sp.builds, b) {
			sp.builds = append(sp.builds, b)
			if obstacle, err = s.mergeBuild(ctx, g, sp, b); obstacle != "" || err != nil {
				return obstacle, err
			}
		}
	}
	return "", nil
}

// isPassedOverByGo reports whether a file lies in a folder that no pattern matches.
func isPassedOverByGo(rel string) bool {
	return slices.ContainsFunc(strings.Split(filepath.ToSlash(rel), "/"), func(step string) bool { return step == "testdata" || step[0] == '_' })
}

// in returns the module as the build b has it, or nil.
func (s *secondPass) in(ctx context.Context, b load.Build) *module {
	if _, tried := s.others[b]; !tried {
		s.others[b] = nil
		if g, err := s.own.graph.WholeIn(ctx, b); err == nil {
			g.Edit(s.overlay)
			s.others[b] = newModule(s.user.forModule(g))
		}
	}
	return s.others[b]
}

// mergeBuild joins sp with the same finding in the build b. The two must agree on the
// files that both builds have, unless b has every file that sp changes.
func (s *secondPass) mergeBuild(ctx context.Context, g *group, sp *span, b load.Build) (obstacle string, err error) {
	other := s.in(ctx, b)
	for _, again := range other.groups(ctx, g.view.Leads) {
		i := slices.IndexFunc(again.Findings, func(f finding.Finding) bool { return f.Rule == sp.Rule && f.Span == sp.Span })
		if again.blind != "" {
			return fmt.Sprintf("%s may use it, and does not compile with %s", again.blind, b), nil
		}
		if i < 0 {
			continue
		}
		there := again.Findings[i]
		maps.Copy(sp.sums, again.Sums)
		for _, t := range again.members {
			if !slices.Contains(sp.packages, t.Path) {
				sp.packages = append(sp.packages, t.Path)
			}
		}
		ours, theirs := sp.EditsByFile(), there.EditsByFile()
		onlyOurs := slices.DeleteFunc(slices.Clone(sp.Edits), func(e finding.Edit) bool { return other.packageOf(e.File) != nil })
		for name := range theirs {
			if len(onlyOurs) > 0 && (ours[name] != nil || s.own.packageOf(name) != nil) && !slices.Equal(ours[name], theirs[name]) {
				return fmt.Sprintf("%s would have to read differently with %s", s.relative(name), b), nil
			}
		}
		if sp.Risk == "" && sp.HasFix() || sp.Risk != "" && there.Risk != "" {
			sp.Message, sp.Related, sp.Risk = there.Message, there.Related, there.Risk
		}
		if sp.Edits = nil; len(ours) > 0 && len(theirs) > 0 {
			sp.Edits = slices.Concat(there.Edits, onlyOurs)
		}
		return "", nil
	}
	if other.packageOf(sp.File) == nil {
		return "", nil // What that build mentions is something else.
	}
	return "", fmt.Errorf("it has to stay with %s; run funclint -why in that build to see why", b)
}

// packageOf returns the package that has the file called name in this build, or nil.
func (m *module) packageOf(name string) *load.Package {
	for _, t := range m.graph.Targets {
		for _, p := range t.Parts() {
			if p.Dir == filepath.Dir(name) && slices.Contains(p.Files, name) {
				return p
			}
		}
	}
	return nil
}

// forbidden says why the fix of sp may not be written, if it may not.
func (s *secondPass) forbidden(sp span) string {
	for _, name := range slices.Sorted(maps.Keys(sp.EditsByFile())) {
		p := s.own.packageOf(name)
		for _, b := range sp.builds {
			if p == nil && s.others[b] != nil {
				p = s.others[b].packageOf(name)
			}
		}
		if s.targetOf(name) < 0 && !s.user.graph.Names(p, name) {
			return fmt.Sprintf("%s would change too, and was not named", s.relative(name))
		}
		if err := s.mayWrite(p, name); err != nil {
			return strings.ReplaceAll(err.Error(), name, s.relative(name))
		}
	}
	return ""
}

func (s *secondPass) relative(name string) string {
	if rel, err := filepath.Rel(s.user.graph.Request.Dir, name); err == nil {
		return filepath.ToSlash(rel)
	}
	return name
}

// record adds findings to the outcomes of the targets that they lie in.
func (s *secondPass) record(spans []span, declined []finding.Finding, in func(*Outcome) *Found) {
	home := func(f finding.Finding) *Found {
		if i := s.targetOf(f.File); i >= 0 {
			return in(s.outcomes[i])
		}
		return in(s.outcomes[len(s.outcomes)-1])
	}
	for _, sp := range spans {
		found := home(sp.Finding)
		found.Findings = append(found.Findings, sp.Finding)
		// The first pass could only say that it did not see enough.
		for _, place := range append([]finding.Related{{Span: sp.Span}}, sp.Related...) {
			found = home(finding.Finding{Span: place.Span})
			found.Declined = slices.DeleteFunc(found.Declined, func(f finding.Finding) bool { return f.Span == place.Span })
		}
	}
	for _, f := range declined {
		found := home(f)
		found.Declined = slices.DeleteFunc(found.Declined, func(old finding.Finding) bool { return old.Span == f.Span && old.Message != f.Message && old.Remote })
		found.Declined = append(found.Declined, f)
	}
}
