package touch_test

import (
	"go/ast"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/touch"
	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/place"
)

const program = `-- p.go --
package m

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand"
	"sync"
)

type list struct {
	mu    sync.Mutex
	items []int
	index map[int]bool
	n     int
}

func (l *list) count()              { l.n++ }
func (l *list) size() int           { return l.n }
func (l *list) table() map[int]bool { return l.index }
func (l list) countCopy()           { l.n++ }
func (l *list) viaAnother()         { l.count() }
func mark(m map[int]bool)           { m[0] = true }

func (l *list) countLocked() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.n++
}

func (l *list) countUnlessNil() {
	if l == nil {
		return
	}
	l.n++
}

func (l *list) fill() {
	if l.index == nil {
		l.index = map[int]bool{}
	}
}

func (l *list) fillEarly() {
	if l.index != nil {
		return
	}
	l.index = map[int]bool{}
}

func f(x *list)       {
	x.count()          // writes x.n
	x.size()           // reads x.n
	x.viaAnother()     // writes x.n
	x.countCopy()      //
	x.countLocked()    //
	x.countUnlessNil() // writes x.n
	x.fill()           // reads x.index
	x.fillEarly()      // reads x.index
	mark(x.table())    // writes x.index, reads x.index
}

func g(x *bytes.Buffer) {
	x.WriteString("")     // writes x
	x.Len()               // reads x
	fmt.Fprint(x)         // writes x
	json.Unmarshal(nil, x) // writes x
}

func h(x io.Writer) {
	fmt.Fprint(x) //
}

func plain() {
	x := rand.New(rand.NewSource(1))
	x.Int() // writes x
}

func mayLock(source rand.Source) {
	x := rand.New(source)
	x.Int() //
}
`

// TestThrough asks what each call does through the variable x.
func TestThrough(t *testing.T) {
	pkg := prooftest.Load(t, program)
	a := touch.New(pkg, order.New(pkg))
	prooftest.Expect(t, pkg, func(call inspector.Cursor) string {
		var all []string
		for at := range call.Preorder((*ast.Ident)(nil)) {
			if v, ok := pkg.Info.Uses[at.Node().(*ast.Ident)].(*types.Var); ok && v.Name() == "x" {
				for _, made := range a.Through(place.Classify(pkg.Info, place.Place{Var: v}, at)) {
					all = append(all, map[bool]string{true: "writes ", false: "reads "}[made.Writes()]+made.String())
				}
			}
		}
		return strings.Join(all, ", ")
	})
}
