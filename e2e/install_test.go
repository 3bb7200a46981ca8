package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const home = "github.com/funclint/funclint"

// fromGit returns the environment in which the go command fetches funclint from
// a local repository, into a module cache of its own that is filled from the usual one.
func fromGit(t *testing.T) []string {
	s := shell{T: t, dir: t.TempDir()}
	goEnv := func(key string) string { return strings.TrimSpace(s.run(0, "go", "env", key)) }
	return append(redirect("https://"+home, clone(t)), "GOPRIVATE="+home, "GOFLAGS=-modcacherw -trimpath", "GOMODCACHE="+s.dir,
		"GOPROXY=file://"+filepath.Join(goEnv("GOMODCACHE"), "cache", "download")+","+goEnv("GOPROXY"))
}

func TestInstallFromGit(t *testing.T) {
	s, bin := project(t, "local"), t.TempDir()
	s.env = append(fromGit(t), "GOBIN="+bin)

	s.run(0, "go", "install", home+"/cmd/funclint@latest")
	contains(t, s.run(0, filepath.Join(bin, "funclint"), "version"), "funclint v0.0.1 ", true)
	s.sameAsCommand("local", findings(s.run(1, filepath.Join(bin, "funclint"))))

	s.run(0, "go", "get", "-tool", home+"/cmd/funclint@latest")
	s.sameAsCommand("local", findings(s.run(1, "go", "tool", "funclint")))
}

func TestPreCommit(t *testing.T) {
	s := project(t, "local")
	s.env = append(fromGit(t), "PRE_COMMIT_HOME="+t.TempDir())
	repository := clone(t)
	hook := func(id string) {
		s.write(".pre-commit-config.yaml", "repos:\n  - repo: "+repository+"\n    rev: v0.0.1\n    hooks:\n      - id: "+id+"\n")
	}
	hook("funclint")
	s.commit()
	s.sameAsCommand("local", findings(s.run(1, "pre-commit", "run", "--all-files")))

	hook("funclint-fix")
	contains(t, s.run(1, "pre-commit", "run", "--all-files"), "files were modified by this hook", true)
	contains(t, s.read("loops.go"), "range", false)

	// The module need not be at the top.
	top := shell{t, t.TempDir(), s.env}
	must(t, os.CopyFS(filepath.Join(top.dir, "svc"), os.DirFS(project(t, "local").dir)))
	top.write(".pre-commit-config.yaml", s.read(".pre-commit-config.yaml"))
	top.commit()
	contains(t, top.run(1, "pre-commit", "run", "--all-files"), "svc/race.go:", true)
	contains(t, top.read("svc/loops.go"), "range", false)
}

func TestVersionNamesTheCommitOfAClone(t *testing.T) {
	bin := t.TempDir()
	s := shell{t, clone(t), []string{"GOBIN=" + bin, "GOFLAGS=-buildvcs=false -trimpath"}}
	s.run(0, "go", "install", "-buildvcs=true", "./cmd/funclint")
	commit := strings.TrimSpace(s.run(0, "git", "rev-parse", "--short=12", "HEAD"))
	contains(t, s.run(0, filepath.Join(bin, "funclint"), "version"), "(commit "+commit+")", true)
}
