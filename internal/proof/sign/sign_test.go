package sign_test

import (
	"fmt"
	"go/ast"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/sign"
)

const program = `
-- ext/lib/lib.go --
package lib

func Order(a, b string) int { return 0 }
-- id/id.go --
package id

import "strings"

func Order(a, b string) int { return -strings.Compare(a, b) }

func Gap(a, b int) int { return a - b }
-- m.go --
package m

import (
	"cmp"

	"m/ext/lib"
	"m/id"
)

func steps(a, b int) int {
	if c := cmp.Compare(a/2, b/2); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(a, b), 1)
}

func doubled(a, b int) int {
	c := cmp.Compare(a, b)
	c *= 2
	return c
}

func late() (c int) {
	defer func() { c = -2 }()
	return -1
}

func far() int { return -2 }

func _() {
	_ = steps(1, 2)         // true
	_ = id.Order("a", "b")  // true
	_ = id.Gap(1, 5)        // false
	_ = lib.Order("a", "b") // false
	_ = doubled(1, 2)       // false
	_ = late()              // false
	_ = far()               // false
}
`

func TestIs(t *testing.T) {
	pkg := prooftest.Load(t, program)
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string { return fmt.Sprint(sign.Is(pkg, at.Node().(ast.Expr))) })
}
