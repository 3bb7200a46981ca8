package builds_test

import (
	"go/ast"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/builds"
)

const module = `
-- a.go --
package m

import (
	"math"
	"os"
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"m/ext/lib"
	"m/sys"
)

const (
	first = iota + width
	second
	plain = 3
)

type list []word

func same[T any](v T) T { return v }

func f(u *sys.Uname, st syscall.Timespec, c conn, l list, s []int) {
	_ = plain //
	_ = width // decl type value
	_ = second // type value
	_ = runtime.GOOS == "windows" // value
	_ = math.MaxInt // value
	_ = math.MaxInt32 //
	_ = time.Second //
	_ = ^uint(0) // value
	_ = unsafe.Sizeof(s) // value
	_ = os.Stdin.Name //
	_ = st.Sec // decl type
	_ = limits // decl type
	_ = len(limits()) //
	_ = same(limits()) // type
	_ = same(s) //
	_ = s[len(limits())] //
	_ = only //
	_ = c //
	_ = c.fd // decl type
	_ = c.close // decl type
	_ = l // type
	for _, x := range limits() {
		y := x
		_ = y // type
	}
	_ = u //
	_ = u.Release // decl type
	_ = sys.Windows // value
	_ = sys.Size //
	_ = sys.Names // type
	type outer struct {
		*sys.Info
		sys.Holder
		sys.Defined
		lib.Outer
		reader interface{ sys.Reader }
	}
	var o outer
	_ = o.Sizes // type
	_ = o.Info.Check // type
	_ = o.Hidden // type
	_ = o.Count // type
	_ = o.Holder.Steady //
	_ = o.Inner //
	_ = o.reader.Read // type
	_ = lib.Size // value
	_ = lib.Plain //
	_ = lib.Tagged // decl type
}
-- b.go --
//go:build !extra

package m

const width = 1

type word uint64
type conn struct{ fd int }

func (conn) close() {}
func limits() []uint64 { return nil }
func only() {}
-- c.go --
//go:build extra

package m

const width = 2

type word uint32
type conn struct{ fd uintptr }

func (conn) close() {}
func limits() []uint32 { return nil }
-- sys/a.go --
package sys

import "runtime"

const Windows, Size = runtime.GOOS == "windows", 3

var Names = Uname{}.Release

type narrow struct{ Sizes []int32 }
type wide struct{ Sizes []int64 }
type small struct{ Count int32 }
type large struct{ Count int64 }
type few struct{ Hidden int32 }
type many struct{ Hidden int64 }
type read32 interface{ Read() int32 }
type read64 interface{ Read() int64 }

func (narrow) Check() {}
func (wide) Check() {}

type Holder struct {
	hidden
	Steady int
}
-- sys/b.go --
//go:build !extra

package sys

type Uname struct{ Release []int8 }
type Info = narrow
type hidden = few
type Defined small
type Reader = read32
-- sys/c.go --
//go:build extra

package sys

type Uname struct{ Release []uint8 }
type Info = wide
type hidden = many
type Defined large
type Reader = read64
-- ext/lib/a.go --
package lib

const Size = 1

var Plain []int

type Outer struct{ inner }
type inner struct{ Inner int }
-- ext/lib/b.go --
//go:build !extra

package lib

var Tagged []int
`

func TestVaries(t *testing.T) {
	pkg := prooftest.Load(t, module)
	a := builds.For(pkg)
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
		e := at.Node().(ast.Expr)
		var found []string
		name, _ := e.(*ast.Ident)
		if sel, ok := e.(*ast.SelectorExpr); ok {
			name = sel.Sel
		}
		if name != nil && a.DeclVaries(pkg.Info.Uses[name], e.Pos()) {
			found = append(found, "decl")
		}
		if a.TypeVaries(e) {
			found = append(found, "type")
		}
		if a.ValueVaries(e) {
			found = append(found, "value")
		}
		return strings.Join(found, " ")
	})
}
