package driver

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/report/finding"
)

// maxRounds bounds the work should two fixes undo each other.
const maxRounds = 50

// fix makes the fixes that span packages, on top of those that each package has had.
// In each round it takes those that do not overlap, and then fixes their packages anew.
// The outcomes of all packages that such a fix has touched become one, to be written as one.
func (s *secondPass) fix(ctx context.Context, spans []span, declined []finding.Finding) {
	rest, fixed := s.outcomes[len(s.outcomes)-1], map[string][]byte{}
	for _, o := range s.outcomes {
		maps.Copy(fixed, o.overlay())
	}
	if len(fixed) > 0 && s.concerns(fixed) {
		s.edit(fixed)
		s.relearn(slices.Collect(maps.Keys(fixed)))
		spans, declined = s.find(ctx, s.leads(true))
	} else if s.overlay = fixed; len(fixed) > 0 && slices.ContainsFunc(spans, span.HasFix) {
		s.edit(fixed)
	}
	joined := map[int]bool{}
	for range maxRounds {
		changed, packages := s.round(ctx, spans)
		if len(changed) == 0 || ctx.Err() != nil {
			break
		}
		s.fixAgain(ctx, changed, packages, joined)
		spans, declined = s.find(ctx, s.leads(true))
	}
	for _, o := range s.outcomes {
		if len(o.Files) == 0 {
			o.After = o.Before
			o.After.Findings = slices.DeleteFunc(slices.Clone(o.Before.Findings), func(f finding.Finding) bool { return f.Names != nil })
		}
	}
	s.record(spans, declined, func(o *Outcome) *Found { return &o.After })
	for _, i := range slices.Sorted(maps.Keys(joined)) {
		rest.absorb(s.outcomes[i])
		s.outcomes[i] = &Outcome{Dir: s.outcomes[i].Dir}
	}
	if len(rest.Files) > 0 {
		rest.Dir = s.own.graph.MainModules()[0]
	}
	s.edit(nil)
}

// concerns reports whether a fixed file lies in a package that has a lead or mentions one.
func (s *secondPass) concerns(overlay map[string][]byte) bool {
	leads := slices.Concat(s.own.leads(), s.leads(true))
	for name := range overlay {
		if p := s.own.packageOf(name); p != nil {
			known := s.own.known[testedPath(p.Path)]
			if len(known.Leads) > 0 || slices.ContainsFunc(known.Facts, func(f typeuse.Facts) bool { return involves(f, leads) }) {
				return true
			}
		}
	}
	return false
}

// edit has every graph read overlay. What was worked out from other content is dropped.
func (s *secondPass) edit(overlay map[string][]byte) {
	s.overlay = overlay
	s.user.graph.Edit(overlay)
	for _, m := range append(slices.Collect(maps.Values(s.others)), s.own) {
		if m != nil {
			m.graph.Edit(overlay)
			m.runner = s.user.forModule(m.graph)
		}
	}
}

// relearn notes that the packages of the given files have changed.
func (s *secondPass) relearn(files []string) {
	for _, m := range append(slices.Collect(maps.Values(s.others)), s.own) {
		if m == nil {
			continue
		}
		for _, t := range m.graph.Targets {
			if slices.ContainsFunc(files, func(name string) bool { return filepath.Dir(name) == t.Dir() }) {
				m.edits[t.Path]++
				delete(m.known, t.Path)
			}
		}
	}
	for i, t := range s.user.graph.Targets {
		if o := s.outcomes[i]; len(o.Files) > 0 && len(o.Errors) == 0 {
			s.own.known[t.Path] = o.After.Contribution
		}
	}
}

// fixAgain records the changed files, and runs the first pass anew over those of
// packages that the user has named, with its fixes: one fix often makes way for another.
func (s *secondPass) fixAgain(ctx context.Context, changed []disk.File, packages []string, joined map[int]bool) {
	s.edit(s.overlay)
	job := s.user.Job
	job.Cache = nil
	r, again := newRunner(s.user.graph, job), make([]*Outcome, len(s.user.graph.Targets))
	var indices []int
	for i, t := range r.graph.Targets {
		if again[i] = new(Outcome); slices.Contains(packages, t.Path) {
			indices, joined[i] = append(indices, i), true
		}
	}
	fixTarget := func(n int) {
		i := indices[n]
		w := r.newWork(r.graph.Targets[i])
		if w.fixing = true; r.Ask != nil {
			w.ask = s.outcomes[i].answers.askOnce(r.Ask)
		}
		again[i] = w.run()
		again[i].answers = s.outcomes[i].answers
	}
	if r.Ask == nil {
		each(ctx, len(indices), fixTarget)
	}
	for n := 0; n < len(indices) && r.Ask != nil; n++ {
		if o := s.outcomes[indices[n]]; o.answers == nil {
			o.answers = answers{}
		}
		fixTarget(n)
	}
	if r.OtherBuilds {
		r.checkOtherBuilds(ctx, again)
	}

	overlay, rest := maps.Clone(s.overlay), s.outcomes[len(s.outcomes)-1]
	var names []string
	for _, file := range changed {
		home := rest
		if i := s.targetOf(file.Name); i >= 0 {
			home = s.outcomes[i]
		}
		home.addFiles(file)
		names = append(names, file.Name)
	}
	for _, i := range indices {
		o, now := s.outcomes[i], again[i]
		if o.After = now.Before; len(now.Files) > 0 {
			o.After = now.After
		}
		o.addFiles(now.Files...)
		o.Applied, o.Errors, o.Forbidden = append(o.Applied, now.Applied...), append(o.Errors, now.Errors...), now.Forbidden
		o.Withheld, o.Unchecked = now.Withheld, append(o.Unchecked, now.Unchecked...)
		maps.Copy(overlay, now.overlay())
		names = slices.AppendSeq(names, maps.Keys(now.overlay()))
	}
	s.edit(overlay)
	s.relearn(names)
}

// addFiles adds later changes to those that o has.
func (o *Outcome) addFiles(files ...disk.File) {
	for _, file := range files {
		if i := slices.IndexFunc(o.Files, func(old disk.File) bool { return old.Name == file.Name }); i >= 0 {
			o.Files[i].New = file.New
		} else {
			o.Files = append(o.Files, file)
		}
	}
}

// absorb adds all of other to o.
func (o *Outcome) absorb(other *Outcome) {
	o.Before.Add(other.Before)
	o.After.Add(other.After)
	o.addFiles(other.Files...)
	o.Errors, o.Applied = append(o.Errors, other.Errors...), append(o.Applied, other.Applied...)
	o.Forbidden, o.Withheld = append(o.Forbidden, other.Forbidden...), append(o.Withheld, other.Withheld...)
	o.Unchecked = append(o.Unchecked, other.Unchecked...)
}
