package callee_test

import (
	"go/ast"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/callee"
	"github.com/funclint/funclint/internal/proof/summary"
)

const library = `
import (
	"fmt"
	"os"
	"slices"
	"sort"
)

var (
	kept    []int
	Unknown func()
)

type Diags struct{ n int }

func (d *Diags) Fatalf(string) { d.n++ }
func (d Diags) Count() int     { return d.n }

func Sum(s []int) (n int) {
	for _, x := range s {
		n += x
	}
	return n
}
func Zero(s []int)              { t := s; t[0] = 0 }
func Sort(s []int)              { sort.Slice(s, func(i, j int) bool { return s[i] < s[j] }) }
func Tail(s []int) []int        { return s[1:] }
func Second(s []int) (int, []int) { return 0, s }
func Named(s []int) (r []int)   { r = s; return }
func Keep(s []int)              { kept = Tail(s) }
func First(s []int) *int        { return &s[0] }
func Lookup(s []int) func() int { return func() int { return len(s) } }
func IsNil(s []int) bool        { return s == nil }
func Show(s []int) string       { return fmt.Sprintf("%#v", s) }
func Start(s []int)             { go Sum(s) }
func Values(s []int) any        { return slices.Values(s) }
func Make(n int) (s []int) {
	for i := range n {
		s = append(s, i)
	}
	return s
}
func Remembered() []int { s := Make(1); t := s; kept = t; return s }
func Cached() []int     { return kept }
func Apply(f func() int) int { return f() }
func Die()              { defer fmt.Println(); os.Exit(1) }
func Rescue()           { recover() }
func Survive()          { defer Rescue(); panic(1) }
func Maybe(n int)       { if n > 0 { return }; Die() }
`

const calls = `
func f(s []int, d @Diags, n int) {
	_ = @Sum(s) // inert, borrows
	@Zero(s) // writes, borrows writes
	@Sort(s) // unknown, borrows writes
	_ = @Tail(s) // reads, borrows returns
	@Second(s) // inert, keeps
	_ = @Named(s) // inert, borrows returns
	@Keep(s) // writes, keeps
	_ = @First(s) // reads, keeps
	_ = @Lookup(s) // inert, keeps
	_ = @IsNil(s) // inert, borrows inspects
	_ = @Show(s) // inert, borrows inspects
	@Start(s) // unknown, keeps
	_ = @Values(s) // inert, keeps
	_ = @Remembered() // writes
	_ = @Cached() // inert
	_ = @Apply(func() int { return n }) // reads
	_ = @Apply(func() int { n++; return n }) // writes
	_ = @Apply(func() int { @Unknown(); return n }) // unknown
	d.Fatalf("") // writes
	_ = d.Count() // inert
	@Die() // unknown, exits
	@Rescue() // unknown, recovers
	@Survive() // unknown
	@Maybe(n) // unknown
}
`

// A function must get the same answers from its source and from its summary.
func TestCalls(t *testing.T) {
	for name, module := range map[string]string{
		"own": "-- a.go --\npackage m\n" + library + strings.ReplaceAll(calls, "@", "") +
			"func g() {\n_ = Make(1) // writes, fresh\n}\n",
		"imported": "-- lib/a.go --\npackage lib\n" + library + "-- a.go --\npackage m\nimport \"m/lib\"\n" + strings.ReplaceAll(calls, "@", "lib.") +
			"func g() {\n_ = lib.Make(1) // inert, fresh\n}\n",
		"unseen": `-- ext/lib/a.go --
package lib
func Len(s []int) int { return len(s) }
-- sys/a.go --
//go:build !extra

package sys
func Len(s []int) int { return len(s) }
-- sys/b.go --
//go:build extra

package sys
func Len(s []int) int { panic(s) }
-- a.go --
package m
import ("m/ext/lib"; "m/sys")
func f(s []int) {
	_ = lib.Len(s) // unknown, keeps, recovers
	_ = sys.Len(s) // unknown, keeps, recovers
}
`,
	} {
		t.Run(name, func(t *testing.T) {
			pkg := prooftest.Load(t, module)
			prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
				call := at.Node().(*ast.CallExpr)
				return describe(callee.For(pkg).Of(call), len(call.Args) > 0 && pkg.Text(call.Args[0]) == "s")
			})
		})
	}
}

func describe(c callee.Call, hasSlice bool) string {
	var words []string
	switch e := c.Effects(); {
	case e.Unknown != nil:
		words = append(words, "unknown")
	case e.Inert():
		words = append(words, "inert")
	case e.ReadOnly():
		words = append(words, "reads")
	default:
		words = append(words, "writes")
	}
	if hasSlice {
		words = append(words, describeUse(c.Slice(0)))
	}
	for i, holds := range []bool{c.Fresh(), c.NeverReturns(), c.MayRecover()} {
		if holds {
			words = append(words, []string{"fresh", "exits", "recovers"}[i])
		}
	}
	return strings.Join(words, ", ")
}

func describeUse(use summary.SliceUse) string {
	if use.Keeps() {
		return "keeps"
	}
	text := "borrows"
	for i, bit := range []summary.SliceUse{summary.Writes, summary.Returns, summary.Inspects} {
		if use.May(bit) {
			text += []string{" writes", " returns", " inspects"}[i]
		}
	}
	return text
}
