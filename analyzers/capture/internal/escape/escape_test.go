package escape_test

import (
	"go/ast"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/dev/prooftest"
)

const program = `-- ext/lib/lib.go --
package lib

type Bus struct{}

func (*Bus) OnEvent(func()) {}
func (*Bus) Apply(func())   {}
-- p.go --
package m

import (
	"m/ext/lib"
	"sort"
	"sync"
	"time"
)

type menu struct{ items []func() }

func (m *menu) add(f func()) { m.items = append(m.items, f) }

func now(f func())          { f() }
func start(f func())        { go f() }
func same(f func()) func()  { return f }
func queue(c chan func(), f func()) { c <- f }

func locked(mu *sync.Mutex, f func()) {
	mu.Lock()
	defer mu.Unlock()
	f()
}

func each(n int, f func()) {
	var wg sync.WaitGroup
	for range n {
		wg.Go(f)
	}
	wg.Wait()
}

func inTurn(n int, f func()) {
	for range n {
		done := make(chan bool)
		go func() { f(); close(done) }()
		<-done
	}
}

func f(m *menu, bus *lib.Bus, mu *sync.Mutex, c chan func(), unknown func(func()), n int) {
	func() {}()                             // used
	now(func() {})                          // used
	same(func() {})()                       // used
	locked(mu, func() {})                   // used, locked
	sort.Search(n, func(int) bool { return true }) // used
	start(func() {})                        // spawned
	time.AfterFunc(1, func() {})            // spawned
	each(n, func() {})                      // spawned, joined, many
	each(1, func() {})                      // spawned, joined, many, locked
	inTurn(n, func() {})                    // spawned, joined
	m.add(func() {})                        // stored in m.items
	bus.OnEvent(func() {})                  // stored in bus
	queue(c, func() {})                     // sent, locked
	bus.Apply(func() {})                    // unknown
	unknown(func() {})                      // unknown
}
`

func TestSinks(t *testing.T) {
	pkg := prooftest.Load(t, program)
	a := escape.New(pkg, order.New(pkg))
	kinds := map[escape.Kind]string{escape.Used: "used", escape.Spawned: "spawned", escape.Stored: "stored", escape.Sent: "sent", escape.Unknown: "unknown"}
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
		var words []string
		for _, sink := range a.Of(slices.Collect(at.Preorder((*ast.FuncLit)(nil)))[0]) {
			if sink.Kind == escape.Stored {
				return "stored in " + sink.Into.String()
			}
			words = append(words, kinds[sink.Kind])
			for i, is := range []bool{sink.Joined, sink.Many, len(sink.Guards().Locks) > 0} {
				if is {
					words = append(words, []string{"joined", "many", "locked"}[i])
				}
			}
		}
		return strings.Join(words, ", ")
	})
}
