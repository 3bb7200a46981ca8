package changed

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/rule/config"
)

// A repo runs git at the top of one working tree.
type repo struct {
	ctx context.Context
	top string
	env []string
}

// cleanEnv returns the environment without what git sets for a hook, which
// holds only in the hook's first folder, and without what changes a diff's form.
func cleanEnv() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_DIFF_OPTS"}, name) ||
			strings.HasPrefix(name, "GIT_") && strings.HasSuffix(name, "_PATHSPECS")
	})
}

// open returns the repository whose working tree holds dir. The environment
// decides only where it names that tree in full, or where no .git does.
func open(ctx context.Context, dir string) (repo, error) {
	r := repo{ctx, dir, cleanEnv()}
	gitDir, tree := os.Getenv("GIT_DIR"), os.Getenv("GIT_WORK_TREE")
	named := gitDir != "" && filepath.IsAbs(tree) && config.Within(disk.Resolve(tree), disk.Resolve(dir))
	top, err := r.line("rev-parse", "--show-toplevel")
	if named || err != nil && gitDir != "" {
		if !filepath.IsAbs(gitDir) {
			gitDir = filepath.Join(dir, gitDir)
		}
		if r.env = append(r.env, "GIT_DIR="+gitDir); tree != "" {
			if !filepath.IsAbs(tree) {
				tree = filepath.Join(dir, tree)
			}
			r.env = append(r.env, "GIT_WORK_TREE="+tree)
		}
		top, err = r.line("rev-parse", "--show-toplevel")
	}
	r.top = filepath.FromSlash(top)
	return r, err
}

// Top returns the top of the working tree around dir, spelt as dir is, or "" if there is none.
func Top(dir string) string {
	if found, _ := config.FindUp(dir, ".git"); found != "" { // If it cannot be looked for, it is of no use.
		return filepath.Dir(found)
	}
	return ""
}

func (r repo) run(input []byte, args ...string) (string, error) {
	cmd := exec.CommandContext(r.ctx, "git", args...)
	cmd.Dir, cmd.Env, cmd.Stdin = r.top, r.env, bytes.NewReader(input)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	return string(out), err
}

func (r repo) line(args ...string) (string, error) {
	out, err := r.run(nil, args...)
	return strings.TrimSuffix(out, "\n"), err
}

func (r repo) path(name string) string { return filepath.Join(r.top, filepath.FromSlash(name)) }

// tree returns the tree of rev. What comes before a repository's first commit is the empty tree.
func (r repo) tree(rev string) (string, bool) {
	if object, err := r.line("rev-parse", "--verify", "--quiet", rev); err == nil {
		tree, err := r.line("rev-parse", "--verify", "--quiet", object+"^{tree}")
		return tree, err == nil
	}
	first := rev == "HEAD" || rev == "@"
	for _, parent := range []string{"~", "~1", "^", "^1"} {
		if child, ok := strings.CutSuffix(rev, parent); ok {
			// A shallow clone hides parents from every command but this one.
			commit, err := r.run(nil, "cat-file", "commit", child)
			header, _, _ := strings.Cut(commit, "\n\n")
			first = err == nil && !strings.Contains(header, "\nparent ")
		}
	}
	if !first {
		return "", false
	}
	tree, err := r.line("hash-object", "-t", "tree", "--stdin")
	return tree, err == nil
}

// checkedOut returns the blob object in the form that the file name has in the
// working tree, which a filter may make another than git stores. Without it, every line counts as new.
func (r repo) checkedOut(name, object string) []byte {
	stored, _ := r.run(nil, "cat-file", "blob", object)
	attributes, _ := r.run(nil, "check-attr", "-z", "filter", "ident", "working-tree-encoding", "--", name)
	if strings.Count(attributes, "\x00unspecified\x00") == 3 {
		return []byte(stored)
	}
	smudged, err := r.run(nil, "cat-file", "--filters", "--path="+name, object)
	if err == nil && !bytes.Equal(withLF([]byte(smudged)), withLF([]byte(stored))) {
		return []byte(smudged)
	}
	// The filter works on the way in only, so git alone can compare the two.
	patch, err := r.run(nil, slices.Concat([]string{"--literal-pathspecs", "diff"}, plainPatch, []string{object, "--", name})...)
	now, readErr := os.ReadFile(r.path(name))
	if err != nil || readErr != nil {
		return []byte(stored)
	}
	return undo(now, hunksOf(patch))
}

var plainPatch = strings.Fields("--no-ext-diff --no-textconv --no-color --text --unified=0 --inter-hunk-context=0")

// diff returns a patch from old to now. It prefers git's, so that what counts as new
// is what a pull request shows, but git needs a temporary file for that.
func (r repo) diff(old, now []byte) string {
	if file, err := os.CreateTemp("", "funclint-"); err == nil {
		defer func() { _ = os.Remove(file.Name()) }() // The system clears what is left.
		_, err = file.Write(old)
		if errors.Join(err, file.Close()) == nil {
			// It exits with 1 if the two differ.
			if patch, _ := r.run(now, slices.Concat([]string{"diff", "--no-index"}, plainPatch, []string{"--", file.Name(), "-"})...); patch != "" {
				return patch
			}
		}
	}
	return string(diff.Diff("old", old, "new", now))
}
