package load

import (
	"slices"
	"testing"

	"github.com/funclint/funclint/internal/engine/exports"
)

func TestOutlineReadsOnlyTheImportsThatItNeeds(t *testing.T) {
	dir := writeTree(t, map[string]string{
		"go.mod": "module m\n\ngo 1.24\n",
		"p/a.go": `package p

import (
	_ "m/broken"
	"m/broken"
	other "m/field"
	. "m/dot"
	"m/named"
)

type T struct{ hidden hidden; broken int }
type hidden struct{ other.T }
type alias = T

func (alias) M() {}
func (hidden) m(length) {}

const (
	first = iota
	Second
	size
)

type length [size]Dot

var Inferred, unused = pair()
var Declared int = broken.N

func pair() (v2.T, int) { return v2.T{}, broken.N }
func private(broken.T)  {}
`,
		"broken/a.go": "package broken\n\ntype T missing\n\nconst N = 1\n",
		"field/a.go":  "package field\n\ntype T struct{}\n",
		"dot/a.go":    "package dot\n\ntype Dot int\n",
		"named/a.go":  "package v2\n\ntype T struct{}\n",
	})
	g, err := Load(t.Context(), Request{Dir: dir, Patterns: []string{"./p"}})
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := g.Targets[0].Plain.Types()
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"Declared", "Inferred", "Second", "T", "alias", "first", "hidden", "length", "pair", "size", "unused"}
	if got := pkg.Scope().Names(); !slices.Equal(got, want) {
		t.Errorf("the outline declares %q, want %q", got, want)
	}
}

func TestOutlineShowsImportersAllThatTheWholePackageDoes(t *testing.T) {
	g, err := Load(t.Context(), Request{Dir: ".", Patterns: []string{"go/...", "net/http", "reflect", "sync/...", "syscall", "time"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, target := range g.Targets {
		outline, err := target.Plain.Types()
		if err != nil {
			t.Fatal(err)
		}
		whole, err := target.Plain.Check(nil)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := exports.Of(outline, exports.Layout)
		if want, _ := exports.Of(whole.Types, exports.Layout); string(got) != string(want) {
			t.Errorf("the outline of %s differs from the package", target.Path)
		}
		whole.Release()
	}
}
