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

// diff returns git's patch from old to now, with no context, whatever their line ends.
func (r repo) diff(old, now []byte) (string, error) {
	lf := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
	file, err := os.CreateTemp("", "funclint-")
	if err != nil {
		return "", err
	}
	_, err = file.Write(lf(old))
	if err = errors.Join(err, file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	patch, err := r.run(lf(now), "diff", "--no-index", "--no-ext-diff", "--no-textconv", "--no-color", "--text",
		"--unified=0", "--inter-hunk-context=0", "--", file.Name(), "-")
	if patch != "" {
		err = nil // It exits with 1 if the two differ.
	}
	return patch, errors.Join(err, os.Remove(file.Name()))
}
