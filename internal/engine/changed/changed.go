// Package changed tells which lines differ from a git revision.
package changed

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule/config"
)

// Since is the work that has been done since a revision, committed or not.
type Since struct {
	repo    repo
	old     map[string]func() []byte // each changed file's content at the revision
	folders map[string]bool          // with a changed Go file
	added   []string                 // the repositories within this one that the revision lacks
	spans   sync.Map                 // from version to func() []span
}

type version struct {
	name string
	sum  [sha256.Size]byte
}

// Read asks git which files of the repository around dir, and of its submodules, have changed since rev.
func Read(ctx context.Context, dir, rev string) (*Since, error) {
	r, err := open(ctx, dir)
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev %s: git: %w", rev, err)
	}
	tree, ok := r.tree(rev)
	if !ok {
		return nil, fmt.Errorf("-new-from-rev: git knows no revision %q; a shallow clone may lack it", rev)
	}
	s := &Since{repo: r, old: map[string]func() []byte{}, folders: map[string]bool{}}
	if err := s.read(r, tree); err != nil {
		return nil, fmt.Errorf("-new-from-rev %s: git: %w", rev, err)
	}
	return s, nil
}

const submoduleMode = "160000"

func (s *Since) read(r repo, tree string) error {
	changes, err := r.run(nil, "diff", "--raw", "--no-abbrev", "--find-renames", "--no-ext-diff", "--ignore-submodules=none", "-z", tree, "--")
	if err != nil {
		return err
	}
	for fields := strings.Split(changes, "\x00"); len(fields) > 2; {
		// :old mode, new mode, old object, new object, status; then the name, or both names.
		change, names := strings.Fields(fields[0][1:]), 1
		if status := change[4][0]; status == 'R' || status == 'C' {
			names = 2
		}
		name, object := fields[names], change[2]
		if strings.Trim(object, "0") == "" || (change[0] == submoduleMode) != (change[1] == submoduleMode) {
			object = ""
		}
		if change[1] != submoduleMode {
			s.add(r, name, object)
		} else if err := s.readNested(r, name, object); err != nil {
			return err
		}
		fields = fields[1+names:]
	}
	untracked, err := r.run(nil, "ls-files", "--others", "--exclude-standard", "-z")
	for name := range strings.SplitSeq(untracked, "\x00") {
		if strings.HasSuffix(name, "/") {
			s.added = append(s.added, r.path(name))
		} else if name != "" && s.old[r.path(name)] == nil {
			s.add(r, name, "")
		}
	}
	return err
}

// readNested reads a submodule of r, which the revision had at commit, or not at all if that is "".
func (s *Since) readNested(r repo, name, commit string) error {
	nested := repo{r.ctx, r.path(name), cleanEnv()}
	if _, err := os.Lstat(nested.path(".git")); err != nil {
		return nil // It is not checked out.
	}
	if commit == "" {
		s.added = append(s.added, nested.top)
		return nil
	}
	tree, ok := nested.tree(commit)
	if !ok {
		return fmt.Errorf("the submodule %s lacks the commit %.12s; a shallow clone may need to fetch it", name, commit)
	}
	return s.read(nested, tree)
}

// add records a file that had the content of object, or is new if that is "".
func (s *Since) add(r repo, name, object string) {
	if filepath.Ext(name) == ".go" {
		s.folders[filepath.Dir(r.path(name))] = true
	}
	s.old[r.path(name)] = sync.OnceValue(func() []byte {
		if object == "" {
			return nil
		}
		return r.checkedOut(name, object)
	})
}

// InFolder reports whether a Go file in dir has changed. Only then can the work touch a finding in its package.
func (s *Since) InFolder(dir string) bool {
	if resolved := disk.Resolve(dir); s.folders[resolved] || s.isAdded(resolved) {
		return true
	}
	entries, _ := os.ReadDir(dir) // The go command has just read it.
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return e.Type()&fs.ModeSymlink != 0 && s.old[disk.Resolve(filepath.Join(dir, e.Name()))] != nil
	})
}

func (s *Since) isAdded(path string) bool {
	return slices.ContainsFunc(s.added, func(top string) bool { return config.Within(top, path) })
}

// Touches reports whether the work has changed a line of f or of a place related
// to it. content has the files that are not as on disk.
func (s *Since) Touches(f finding.Finding, content map[string][]byte) bool {
	return s.touches(f.File, f.Start.Line, f.LastLine, content) || slices.ContainsFunc(f.Related, func(r finding.Related) bool {
		return s.touches(r.File, r.Start.Line, r.Start.Line, content)
	})
}

func (s *Since) touches(name string, first, last int, content map[string][]byte) bool {
	resolved := disk.Resolve(name)
	old := s.old[resolved]
	if old == nil {
		return s.isAdded(resolved)
	}
	now, ok := content[name]
	if !ok {
		var err error
		if now, err = os.ReadFile(name); err != nil {
			return true
		}
	}
	spans, _ := s.spans.LoadOrStore(version{name, sha256.Sum256(now)}, sync.OnceValue(func() []span { return s.compare(old(), now) }))
	return slices.ContainsFunc(spans.(func() []span)(), func(sp span) bool { return sp.from <= 2*last && 2*first <= sp.to })
}

// A span is what one hunk has changed, in half lines: 2n is line n, and 2n+1 the gap after it.
type span struct{ from, to int }

func (s *Since) compare(old, now []byte) []span {
	if len(old) == 0 {
		return []span{{0, math.MaxInt}}
	}
	var spans []span
	for _, h := range hunksOf(s.repo.diff(withLF(old), withLF(now))) {
		if h.added == 0 {
			spans = append(spans, span{2*h.at - 1, 2*h.at - 1})
		} else {
			spans = append(spans, span{2 * h.at, 2 * (h.at + h.added - 1)})
		}
	}
	return spans
}
