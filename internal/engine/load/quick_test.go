package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

const ports = `
-- go.mod --
module m

go 1.24
-- a.go --
package m

import (
	"os"
	"syscall"

	"m/dep"
	. "m/dot"
)

type gone struct{}

func (gone) run() {}

func newRunner() gone { return gone{} }

var table = map[int]func(){1: func() { _ = "in a variable" }}

func f(file *os.File, s dep.Stat) syscall.Signal {
	_ = "in a function"
	return Dotted
}
-- a_test.go --
package m

var Exposed = local

func test() { _ = "in a test" }
-- x_test.go --
package m_test

import "m"

func test() { _ = "outside"; _ = m.Exposed }
-- a_linux.go --
package m

func local() int64 { return 0 }
-- a_windows.go --
package m

func local() int32 { return 0 }

var maps, _ = 1, use(newRunner())

func use(interface{ run() }) int { return 0 }

func broken() { undefined() }
-- a_other.go --
//go:build !linux && !windows

package m

func local() int64 { return 0 }

func init() { newRunner().run() }
-- dep/dep.go --
package dep

import "m/dep/deep"

type Stat struct{ deep.Sizes }
-- dep/deep/wide.go --
//go:build !windows

package deep

type Sizes struct{ Size int64 }
-- dep/deep/narrow_windows.go --
package deep

type Sizes struct{ Size int32 }
-- dot/dot.go --
package dot

const Dotted = 1
`

// A change is in doubt in each build that it breaks.
func TestQuickCheck(t *testing.T) {
	dir := t.TempDir()
	files, err := txtar.FS(txtar.Parse([]byte(ports)))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	g, err := Load(t.Context(), Request{Dir: dir, Env: []string{"GOOS=linux", "GOARCH=amd64", "GOFLAGS="}, Patterns: []string{"."}, Tests: true})
	if err != nil {
		t.Fatal(err)
	}
	builds := []Build{{GOOS: "windows", GOARCH: "amd64"}, {GOOS: "linux", GOARCH: "arm"}, {GOOS: "darwin", GOARCH: "arm64"}}
	quick := g.NewQuickCheck()
	for _, test := range []struct {
		file  string
		edits []string
		doubt string
	}{
		{"a.go", []string{`_ = "in a function"`, `_, _ = file.Stat()`}, ""},
		{"a.go", []string{`_ = "in a function"`, `var _ int64 = local()`}, "windows"},
		{"a.go", []string{`_ = "in a function"`, `var _ int64 = s.Size`}, "windows"},
		{"a.go", []string{`_ = "in a function"`, `var _ int = 1 << 40`}, "linux"},
		{"a.go", []string{`_ = "in a function"`, `_ = syscall.EpollWait`}, "windows darwin"},
		{"a.go", []string{`_ = "in a variable"`, `var _ int64 = local()`}, "windows"},
		{"a.go", []string{`_ = "in a function"`, `_ = maps.Clone(table)`, `"os"`, `"maps"; "os"`}, "windows"},
		{"a.go", []string{`_ = "in a function"`, `_ = slices.Clone([]int{})`, `"os"`, `"os"; "slices"`}, ""},
		{"a.go", []string{`func (gone) run() {}`, ``}, "windows darwin"},
		{"a.go", []string{`type gone`, "func added() {}\ntype gone"}, "windows"}, // It reaches broken.
		{"a_test.go", []string{`_ = "in a test"`, `var _ int64 = local()`}, "windows"},
		{"x_test.go", []string{`_ = "outside"`, `_ = m.Exposed()`}, ""},
		{"x_test.go", []string{`_ = "outside"`, `var _ int64 = m.Exposed()`}, "windows"},
	} {
		name := filepath.Join(g.Targets[0].Dir(), test.file)
		content, _ := os.ReadFile(name)
		change := quick.Change(g.Targets[0], map[string][]byte{name: []byte(strings.NewReplacer(test.edits...).Replace(string(content)))})
		var doubts []string
		var faults []error
		for _, b := range builds {
			if err := quick.Check(b, []*Change{change})[0]; err != nil {
				doubts, faults = append(doubts, b.GOOS), append(faults, err)
			}
		}
		if got := strings.Join(doubts, " "); got != test.doubt {
			t.Errorf("%q: in doubt for %q, want %q: %v", test.edits, got, test.doubt, faults)
		}
	}
}
