package driver

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/fixer"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/report/output"
	"github.com/funclint/funclint/internal/rule/ignore"
)

// identity recognises a fix in a later round, when its position has moved.
func (sp span) identity() string { return strings.Join([]string{sp.Rule, sp.File, sp.Context}, "\x00") }

// round applies to s.overlay those of the fixes that the user wants and that fit
// together. It returns the files that have changed, and the packages that may have.
func (s *secondPass) round(ctx context.Context, spans []span) (changed []disk.File, packages []string) {
	var chosen []span
	taken := map[string][]edit.Edit{}
	for _, sp := range spans {
		if !sp.HasFix() || overlaps(taken, sp) {
			continue
		}
		switch answer := s.answer(sp); answer.Verdict {
		case fixer.Refuse:
			continue
		case fixer.Ignore:
			sp.Edits, sp.Rule = []finding.Edit{ignoreComment(sp.Finding, answer.Reason, s.content(sp.File))}, ""
		}
		for name, edits := range sp.EditsByFile() {
			taken[name] = append(taken[name], edits...)
		}
		chosen = append(chosen, sp)
	}
	if len(chosen) == 0 {
		return nil, nil
	}
	chosen = s.largest(ctx, nil, chosen)
	changed, _ = s.rewritten(chosen) // They have just been tried.
	rest := s.outcomes[len(s.outcomes)-1]
	for _, sp := range chosen {
		if packages = append(packages, sp.packages...); sp.Rule != "" {
			rest.Applied = append(rest.Applied, fixer.Applied{Rule: sp.Rule, LinesRemoved: linesRemoved(sp.Edits)})
		}
	}
	s.overlay = with(s.overlay, changed)
	return changed, packages
}

// overlaps reports whether an edit of sp touches one of taken, other than by being the same.
func overlaps(taken map[string][]edit.Edit, sp span) bool {
	for name, edits := range sp.EditsByFile() {
		for _, e := range edits {
			if slices.ContainsFunc(taken[name], func(other edit.Edit) bool { return other != e && other.Start < e.End && e.Start < other.End }) {
				return true
			}
		}
	}
	return false
}

// answer asks the user about sp, once, if the job is to ask.
func (s *secondPass) answer(sp span) fixer.Answer {
	answer, known := s.answers[sp.identity()]
	if known {
		return answer
	}
	if answer.Verdict = fixer.Accept; s.user.Ask != nil {
		answer = s.user.Ask.About(fixer.Proposal{Finding: sp.Finding, Identity: sp.identity(), Files: func() (all []output.FixedFile) {
			files, _ := s.rewritten([]span{sp}) // Trying the fix reports a failure.
			for _, file := range files {
				all = append(all, output.FixedFile(file))
			}
			return all
		}})
	}
	s.answers[sp.identity()] = answer
	return answer
}

// ignoreComment returns the edit that puts an ignore comment above the line of f.
func ignoreComment(f finding.Finding, reason string, content []byte) finding.Edit {
	at := finding.Point{Offset: min(f.Start.Offset-f.Start.Column+1, len(content)), Line: f.Start.Line}
	indent := content[at.Offset : len(content)-len(bytes.TrimLeft(content[at.Offset:], " \t"))]
	comment := string(indent) + ignore.Comment(f.Rule, reason) + "\n"
	return finding.Edit{Span: finding.Span{File: f.File, Start: at, End: at}, Text: edit.WithLineEndsOf(content, comment)}
}

func linesRemoved(edits []finding.Edit) (n int) {
	for _, e := range edits {
		n += e.End.Line - e.Start.Line - strings.Count(e.Text, "\n")
	}
	return n
}

// largest adds to good as many of more as type-check with it, by halving. A fix that
// fails first of all is withheld; one that fails in company waits for the next round.
func (s *secondPass) largest(ctx context.Context, good, more []span) []span {
	all := slices.Concat(good, more)
	switch err := s.try(ctx, all); {
	case err == nil:
		return all
	case len(more) > 1:
		return s.largest(ctx, s.largest(ctx, good, more[:len(more)/2]), more[len(more)/2:])
	case len(good) == 0 && ctx.Err() == nil:
		s.withhold(more[0], err)
	}
	return good
}

// content returns a file as it has been fixed so far, or nothing if it cannot be read.
func (s *secondPass) content(name string) []byte {
	content, ok := s.overlay[name]
	if !ok {
		content, _ = os.ReadFile(name) // It then counts as changed.
	}
	return content
}

// rewritten returns the files of spans with their fixes made.
func (s *secondPass) rewritten(spans []span) (files []disk.File, err error) {
	edits := map[string][]edit.Edit{}
	for _, sp := range spans {
		for name, more := range sp.EditsByFile() {
			if edits[name] == nil && sha256.Sum256(s.content(name)) != sp.sums[name] {
				return nil, changedError{name}
			}
			edits[name] = append(edits[name], more...)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(edits)) {
		slices.SortFunc(edits[name], func(a, b edit.Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
		old := s.content(name)
		files = append(files, disk.File{Name: name, Old: old, New: fixer.Rewrite(old, slices.Compact(edits[name]))})
	}
	return files, nil
}

func with(overlay map[string][]byte, files []disk.File) map[string][]byte {
	overlay = maps.Clone(overlay)
	for _, file := range files {
		overlay[file.Name] = file.New
	}
	return overlay
}

// A changedError says that a file is no longer what the rules saw.
type changedError struct{ name string }

func (e changedError) Error() string {
	return e.name + " changed on disk while funclint ran, so the fix that needs it was not made"
}

// An elsewhereError is from another build than the user's.
type elsewhereError struct{ error }

// try type-checks the packages of spans with their fixes made, in each build that they belong to.
func (s *secondPass) try(ctx context.Context, spans []span) error {
	files, err := s.rewritten(spans)
	if err != nil {
		return err
	}
	var packages []string
	var builds []load.Build
	for _, sp := range spans {
		packages, builds = append(packages, sp.packages...), append(builds, sp.builds...)
	}
	for _, file := range files {
		if p := s.own.packageOf(file.Name); p != nil && s.user.OtherBuilds {
			builds = append(builds, s.own.graph.OtherBuilds(s.own.targetOf(p.Path), []string{file.Name})...)
		}
	}
	after := with(s.overlay, files)
	if err := s.own.breaks(ctx, packages, s.overlay, after); err != nil {
		return err
	}
	slices.SortFunc(builds, func(a, b load.Build) int { return strings.Compare(a.String(), b.String()) })
	for _, b := range slices.Compact(builds) {
		if m := s.in(ctx, b); m == nil {
			rest := s.outcomes[len(s.outcomes)-1]
			rest.Unchecked = append(rest.Unchecked, fmt.Sprintf("the fixes were not checked with %s, which does not load", b))
		} else if err := m.breaks(ctx, packages, s.overlay, after); err != nil {
			return elsewhereError{fmt.Errorf("with %s: %w", b, err)}
		}
	}
	return nil
}

// breaks returns an error that one of the packages has with the overlay after, but not with before.
func (m *module) breaks(ctx context.Context, paths []string, before, after map[string][]byte) error {
	var parts []*load.Package
	for _, t := range m.graph.Targets {
		if slices.Contains(paths, t.Path) {
			parts = append(parts, t.Plain, t.Internal, t.External)
		}
	}
	parts = slices.DeleteFunc(parts, func(p *load.Package) bool { return p == nil })
	errs := make([]error, len(parts))
	m.graph.Edit(after)
	each(ctx, len(parts), func(i int) { errs[i] = parts[i].Verify(nil) })
	m.graph.Edit(before)
	for i, err := range errs {
		if err != nil && parts[i].Verify(nil) == nil {
			return err
		}
	}
	return ctx.Err()
}

func (s *secondPass) withhold(sp span, err error) {
	s.answers[sp.identity()] = fixer.Answer{Verdict: fixer.Refuse}
	rest, at := s.outcomes[len(s.outcomes)-1], fmt.Sprintf("%s:%d:%d", sp.File, sp.Start.Line, sp.Start.Column)
	cause, _, _ := strings.Cut(err.Error(), "\n")
	if _, ok := errors.AsType[elsewhereError](err); ok {
		rest.Withheld = append(rest.Withheld, fmt.Sprintf("%s: the fix of %s was withheld, because it would break the build %s", at, sp.Rule, cause))
	} else if _, ok := errors.AsType[changedError](err); ok {
		rest.Errors = append(rest.Errors, err)
	} else {
		rest.Errors = append(rest.Errors, fmt.Errorf(
			"%s: the fix of %s was withheld, because the result does not type-check: %s; this is a bug in funclint, please report it", at, sp.Rule, cause))
	}
}
