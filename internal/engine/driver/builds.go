package driver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/engine/load"
)

// checkOtherBuilds type-checks the fixed packages in the other builds that they
// belong to, one build at a time to bound the memory. A package that breaks in
// one is fixed anew, with every round checked there too.
func (r *runner) checkOtherBuilds(ctx context.Context, outcomes []*Outcome) {
	pending := map[int][]otherBuild{} // by index of target: the builds in which it is known to break
	for i, o := range outcomes {
		if len(o.Files) > 0 {
			pending[i] = nil
		}
	}
	// Withholding one fix can make way for another, so the new result is checked too.
	for len(pending) > 0 && ctx.Err() == nil {
		broken := r.findBroken(ctx, outcomes, pending)
		again := slices.Sorted(maps.Keys(broken))
		each(ctx, len(again), func(n int) {
			i := again[n]
			w := r.newWork(r.graph.Targets[i])
			w.fixing, w.elsewhere = true, func(overlay map[string][]byte) error { return checkOtherBuilds(broken[i], overlay) }
			if r.Ask != nil {
				w.ask = outcomes[i].answers.replay()
			}
			answers := outcomes[i].answers
			outcomes[i] = w.run()
			outcomes[i].answers = answers
		})
		pending = broken
	}
}

// findBroken returns the pending targets that break in one more build, each with all those in which it does.
func (r *runner) findBroken(ctx context.Context, outcomes []*Outcome, pending map[int][]otherBuild) map[int][]otherBuild {
	members := r.inDoubt(ctx, outcomes, pending)
	broken := map[int][]otherBuild{}
	builds := slices.SortedFunc(maps.Keys(members), func(a, b load.Build) int { return strings.Compare(a.String(), b.String()) })
	for n, b := range builds {
		r.progress("other builds", n, len(builds))
		var targets []*load.Target
		for _, i := range members[b] {
			targets = append(targets, r.graph.Targets[i])
		}
		other, err := r.graph.LoadIn(ctx, b, targets)
		if err != nil {
			cause, _, _ := strings.Cut(err.Error(), "\n")
			for _, i := range members[b] {
				outcomes[i].Unchecked = append(outcomes[i].Unchecked, fmt.Sprintf("the fixes were not checked with %s: %s", b, cause))
			}
			continue
		}
		found := make([]otherBuild, len(targets))
		each(ctx, len(targets), func(n int) {
			if at := slices.IndexFunc(other.Targets, func(t *load.Target) bool { return t.Path == targets[n].Path }); at >= 0 {
				found[n] = breaks(b, other.Targets[at], outcomes[members[b][n]].overlay())
			}
		})
		for n, i := range members[b] {
			if found[n].parts != nil {
				if broken[i] == nil {
					broken[i] = slices.Clone(pending[i])
				}
				broken[i] = append(broken[i], found[n])
			}
		}
	}
	return broken
}

// inDoubt returns, for each build, the pending targets that belong to it and whose changes do not pass the quick check there.
func (r *runner) inDoubt(ctx context.Context, outcomes []*Outcome, pending map[int][]otherBuild) map[load.Build][]int {
	members, changes := map[load.Build][]int{}, map[int]*load.Change{}
	quick := r.graph.NewQuickCheck()
	for _, i := range slices.Sorted(maps.Keys(pending)) {
		changes[i] = quick.Change(r.graph.Targets[i], outcomes[i].overlay())
		for _, b := range r.graph.OtherBuilds(r.graph.Targets[i], slices.Sorted(maps.Keys(outcomes[i].overlay()))) {
			if !slices.ContainsFunc(pending[i], func(t otherBuild) bool { return t.build == b }) {
				members[b] = append(members[b], i)
			}
		}
	}
	builds := slices.Collect(maps.Keys(members))
	doubts := make([][]int, len(builds))
	each(ctx, len(builds), func(n int) {
		var asked []*load.Change
		for _, i := range members[builds[n]] {
			asked = append(asked, changes[i])
		}
		for at, err := range quick.Check(builds[n], asked) {
			if err != nil {
				doubts[n] = append(doubts[n], members[builds[n]][at])
			}
		}
	})
	for n, b := range builds {
		if members[b] = doubts[n]; doubts[n] == nil {
			delete(members, b)
		}
	}
	return members
}

// An otherBuild is a target as another build has it.
type otherBuild struct {
	build load.Build
	parts []*load.Package // those that type-check without any fix
}

// breaks returns the otherBuild of t if overlay breaks a part of it, and else the zero one.
func breaks(b load.Build, t *load.Target, overlay map[string][]byte) otherBuild {
	defer t.Release()
	fails := func(p *load.Package) bool { return checkChanged(p, overlay) != nil }
	if !slices.ContainsFunc(t.Parts(), fails) {
		return otherBuild{}
	}
	sound := slices.DeleteFunc([]*load.Package{t.Plain, t.Internal, t.External}, func(p *load.Package) bool { return p == nil || p.Verify(nil) != nil })
	if !slices.ContainsFunc(sound, fails) {
		return otherBuild{}
	}
	return otherBuild{b, sound}
}

func checkChanged(p *load.Package, overlay map[string][]byte) error {
	if !slices.ContainsFunc(p.Files, func(name string) bool { return overlay[name] != nil }) {
		return nil
	}
	return p.Verify(overlay)
}

func checkOtherBuilds(others []otherBuild, overlay map[string][]byte) error {
	for _, t := range others {
		for _, p := range t.parts {
			if err := checkChanged(p, overlay); err != nil {
				return errors.New("with " + t.build.String() + ": " + err.Error())
			}
		}
	}
	return nil
}

func (o *Outcome) overlay() map[string][]byte {
	overlay := map[string][]byte{}
	for _, file := range o.Files {
		overlay[file.Name] = file.New
	}
	return overlay
}
