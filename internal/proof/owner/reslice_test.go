package owner_test

import (
	"go/ast"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/owner"
)

const reslices = `
-- a.go --
package m

import (
	"fmt"
	"strings"

	"m/ext/lib"
	"m/pad"
)

type box struct{ items []string }
type bytes []int8

func (b bytes) all() []int8 { return b[:cap(b)] }

func both(s []string) (int, []string) {
	_ = s // extended
	return 0, s
}

func byValue(s []int64) []int64 {
	_ = s // extended
	return s
}

var value = byValue
var _ = value(nil)[:4]

func f(a, b, c, d, e, g []string, h bytes, i []int16, j []int32, call func([]string), m map[int][]int16, n map[int][]int32) {
	_ = a // extended
	pad.To(a, 3)
	_ = b //
	pad.Count(b)
	fmt.Println(b, strings.Join(b, ""))
	lib.Show(b)
	_ = c // extended
	lib.Fill(c)
	_ = d // extended
	call(d)
	_ = e // extended
	x := box{items: e}
	println(x.items[:4])
	_, tail := both(g)
	println(tail[:4])
	_ = h // extended
	h.all()
	_ = i // extended
	m[0] = i
	println(m[0][:4])
	_ = j //
	n[0] = j
}
-- pad/pad.go --
package pad

func To(s []string, n int) []string { return s[:n] }
func Count(s []string) int          { return len(s) }
-- ext/lib/lib.go --
package lib

func Fill([]string) {}
func Show(any)      {}
`

func TestResultIsExtended(t *testing.T) {
	pkg := prooftest.Load(t, reslices)
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
		stmt := at.Parent().Node().(ast.Stmt)
		if owner.For(pkg).Site(at.Parent(), match.Span{First: stmt, Last: stmt}).ResultIsExtended(at.Node().(ast.Expr)) {
			return "extended"
		}
		return ""
	})
}
