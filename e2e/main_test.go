package e2e

import (
	"bytes"
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// toolchains are the values of GOTOOLCHAIN under which the hosts that come with Go are tested.
var toolchains = []string{"local", "go1.27.3"}

var (
	checkout string // funclint's
	scratch  string // for what several tests share
)

func TestMain(m *testing.M) {
	var err error
	if checkout, err = filepath.Abs(".."); err != nil {
		log.Fatal(err)
	}
	if scratch, err = os.MkdirTemp("", "funclint-e2e-"); err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(os.Setenv("FUNCLINT_CACHE", "off"), os.Setenv("GOWORK", "off")); err != nil {
		log.Fatal(err)
	}
	code := m.Run()
	if err := os.RemoveAll(scratch); err != nil {
		log.Fatal(err)
	}
	os.Exit(code)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A shell runs commands in a folder.
type shell struct {
	*testing.T
	dir string
	env []string
}

func (s shell) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.Context(), args[0], args[1:]...)
	cmd.Dir = s.dir
	cmd.Env = append(cmd.Environ(), s.env...)
	return cmd
}

// run runs a command that must exit with the code, and returns its standard output and error together.
func (s shell) run(code int, args ...string) string {
	s.Helper()
	cmd := s.command(args...)
	var out bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != code {
		s.Fatalf("%s: %v, want exit code %d\n%s", strings.Join(args, " "), err, code, &out)
	}
	return out.String()
}

func (s shell) read(name string) string {
	s.Helper()
	content, err := os.ReadFile(filepath.Join(s.dir, name))
	must(s.T, err)
	return string(content)
}

func (s shell) write(name, content string) {
	s.Helper()
	path := filepath.Join(s.dir, name)
	must(s.T, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)))
}

// commit makes the folder a git repository that holds all its files.
func (s shell) commit() {
	s.Helper()
	s.run(0, "git", "init", "-q", "-b", "main")
	s.run(0, "git", "add", ".")
	s.run(0, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-q", "-m", "start")
}

// tool returns funclint as `go install` builds it with a toolchain.
func tool(t *testing.T, toolchain string) string {
	t.Helper()
	bin := filepath.Join(scratch, toolchain)
	if _, err := os.Stat(bin); err != nil {
		shell{t, checkout, []string{"GOTOOLCHAIN=" + toolchain, "GOBIN=" + bin}}.run(0, "go", "install", "./cmd/funclint")
	}
	return filepath.Join(bin, "funclint")
}

// project returns a shell in a fresh copy of testdata/project, with seq in it.
func project(t *testing.T, toolchain string) shell {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "project"))))
	s := shell{t, dir, []string{"GOTOOLCHAIN=" + toolchain}}
	s.run(0, tool(t, toolchain), "init")
	return s
}

// clone returns a git repository that holds funclint's files as they are now.
func clone(t *testing.T) string {
	t.Helper()
	from, to := shell{T: t, dir: checkout}, shell{T: t, dir: t.TempDir()}
	for name := range strings.SplitSeq(from.run(0, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00") {
		if content, err := os.ReadFile(filepath.Join(checkout, name)); err == nil {
			to.write(name, string(content))
		}
	}
	to.commit()
	to.run(0, "git", "tag", "v0.0.1")
	return to.dir
}

// redirect returns the environment under which git takes url from a local repository.
func redirect(url, repository string) []string {
	return []string{"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=" + url}
}

var findingLine = regexp.MustCompile(`(?m)^(?:\./)?(\S+\.go:\d+:\d+: .* \(\w+/[\w-]+\))`)

// findings returns the findings in a host's output, sorted.
func findings(output string) []string {
	var found []string
	for _, match := range findingLine.FindAllStringSubmatch(output, -1) {
		found = append(found, match[1])
	}
	slices.Sort(found)
	return found
}

// sameAsCommand checks that a host has found in s what the command does.
func (s shell) sameAsCommand(toolchain string, got []string) {
	s.Helper()
	want := findings(s.run(1, tool(s.T, toolchain)))
	if slices.Sort(got); !slices.Equal(got, want) {
		s.Errorf("the host found\n%s\nbut the command\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// behaviour returns what the project prints, once it has passed vet and its tests.
func (s shell) behaviour() string {
	s.Helper()
	s.run(0, "go", "test", "-tags=extra", "./...")
	return s.run(0, "go", "run", ".")
}

func (s shell) stillPrints(before string) {
	s.Helper()
	if after := s.behaviour(); after != before {
		s.Fatalf("the project printed\n%s\nand now prints\n%s", before, after)
	}
}

func contains(t *testing.T, text, part string, want bool) {
	t.Helper()
	if strings.Contains(text, part) != want {
		t.Errorf("%q should be there: %t\n%s", part, want, text)
	}
}
