// Package changed tells which lines differ from a git revision.
package changed

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/funclint/funclint/internal/report/finding"
)

// Since is the work that has been done since a revision, committed or not.
type Since struct {
	old map[string]func() []byte // each changed Go file's content at the revision

	mu    sync.Mutex
	marks map[version][]int
}

type version struct {
	name string
	sum  [sha256.Size]byte
}

// Read asks git which files of the repository around dir have changed since rev.
func Read(ctx context.Context, dir, rev string) (*Since, error) {
	git := func(args ...string) (string, error) {
		cmd := exec.CommandContext(ctx, "git", args...)
		cmd.Dir = dir
		out, err := cmd.Output()
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			err = errors.New(strings.TrimSpace(string(exit.Stderr)))
		}
		if err != nil {
			return "", fmt.Errorf("-new-from-rev %s: git: %w", rev, err)
		}
		return string(out), nil
	}
	top, err := git("rev-parse", "--show-toplevel")
	if err != nil {
		return nil, err
	}
	dir = filepath.FromSlash(strings.TrimSuffix(top, "\n"))
	commit, err := git("rev-parse", "--verify", "--quiet", rev+"^{tree}")
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev: git knows no revision %q; a shallow clone may lack it", rev)
	}
	commit = strings.TrimSpace(commit)
	statuses, err := git("diff", "--name-status", "--find-renames", "--no-ext-diff", "-z", commit, "--", "*.go")
	if err != nil {
		return nil, err
	}
	untracked, err := git("ls-files", "--others", "--exclude-standard", "-z", "--", "*.go")
	if err != nil {
		return nil, err
	}

	s := &Since{old: map[string]func() []byte{}, marks: map[version][]int{}}
	add := func(before, now string) {
		s.old[filepath.Join(dir, filepath.FromSlash(now))] = sync.OnceValue(func() []byte {
			content, _ := git("cat-file", "blob", commit+":"+before) // A new file had none.
			return []byte(content)
		})
	}
	for fields := strings.Split(statuses, "\x00"); len(fields) > 2; {
		names := 1
		if strings.HasPrefix(fields[0], "R") || strings.HasPrefix(fields[0], "C") {
			names = 2
		}
		add(fields[1], fields[names])
		fields = fields[1+names:]
	}
	for name := range strings.SplitSeq(untracked, "\x00") {
		add(name, name)
	}
	return s, nil
}

// Touches reports whether the work has changed a line of f or of a place related
// to it. content has the files that are not as on disk.
func (s *Since) Touches(f finding.Finding, content map[string][]byte) bool {
	return s.touches(f.File, f.Start.Line, f.LastLine, content) || slices.ContainsFunc(f.Related, func(r finding.Related) bool {
		return s.touches(r.File, r.Start.Line, r.Start.Line, content)
	})
}

func (s *Since) touches(name string, first, last int, content map[string][]byte) bool {
	resolved, err := filepath.EvalSymlinks(name)
	old := s.old[resolved]
	if err != nil || old == nil {
		return false
	}
	now, ok := content[name]
	if !ok {
		if now, err = os.ReadFile(name); err != nil {
			return true
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	key := version{name, sha256.Sum256(now)}
	marks, ok := s.marks[key]
	if !ok {
		marks = mark(old(), now)
		s.marks[key] = marks
	}
	i, _ := slices.BinarySearch(marks, 2*first)
	return i < len(marks) && marks[i] <= 2*last
}

// mark returns 2n for each line n of now that is new, and 2n-1 for a deletion just before it.
func mark(old, now []byte) []int {
	lf := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
	var marks []int
	line := 0 // the number in now of the patch's next line; 0 in the header
	for text := range strings.Lines(string(diff.Diff("old", lf(old), "new", lf(now)))) {
		switch {
		case text[0] == '@':
			_, start, _ := strings.Cut(text, "+")
			_, _ = fmt.Sscanf(start, "%d", &line) // Every hunk header has it.
		case line == 0:
		case text[0] == '+':
			marks = append(marks, 2*line)
			line++
		case text[0] == '-':
			marks = append(marks, 2*line-1)
		case text[0] == ' ':
			line++
		}
	}
	return marks
}
