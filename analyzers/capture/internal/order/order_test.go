package order_test

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

const prelude = `-- p.go --
package m

import (
	"context"
	"io"
	"log"
	"sync"
	"sync/atomic"
	"time"
)

type Job interface {
	A()
	B()
	Get() int
	Logf(string, ...any)
	Notify(chan bool)
}

type server struct {
	mu, other sync.Mutex
	running   sync.WaitGroup
	in, out   chan bool
}

func (s *server) leave()  { s.running.Done() }
func (s *server) finish() { s.running.Wait() }
func (s *server) Wait()   {}
func (s *server) enter()  { s.mu.Lock() }
func (s *server) count()  { s.mu.Lock(); defer s.mu.Unlock() }

func first()  {}
func second() {}

var _, _, _, _ = context.Background, io.Pipe, log.Print, time.Sleep

`

const params = `(j, k Job, s *server, wg *sync.WaitGroup, c, d chan bool, ready *atomic.Bool, logger *log.Logger, b bool)`

// load returns a function for each of bodies, in order.
func load(t *testing.T, bodies []string) (*source.Package, []inspector.Cursor) {
	var text strings.Builder
	for i, body := range bodies {
		fmt.Fprintf(&text, "func f%d%s { %s }\n", i, params, body)
	}
	pkg := prooftest.Load(t, prelude+text.String())
	all := slices.Collect(pkg.Inspector.Root().Preorder((*ast.FuncDecl)(nil)))
	return pkg, all[len(all)-len(bodies):]
}

func around(a *order.Analysis, fn inspector.Cursor, name string) (inspector.Cursor, order.Guards) {
	for at := range fn.Preorder((*ast.CallExpr)(nil)) {
		if types.ExprString(at.Node().(*ast.CallExpr).Fun) == name {
			return at, a.Body(syntax.EnclosingFunc(at)).Around(at, ctrl.End(at.Node(), ctrl.Evaluate))
		}
	}
	panic("no call of " + name)
}

// TestEvidence asks how sure it is that first() comes before second().
func TestEvidence(t *testing.T) {
	tests := []struct {
		setup, goroutine, function string
		want                       order.Evidence
	}{
		{"", "first(); close(c)", "<-c; second()", order.Certain},
		{"", "first(); close(c)", "<-d; second()", order.None},
		{"", "close(c); first()", "<-c; second()", order.None},
		{"", "first(); <-c", "c <- true; second()", order.Certain},
		{"e := make(chan bool, 2)", "first(); <-e", "e <- true; second()", order.None},
		{"", "first(); <-c", "select { case c <- true: default: }; second()", order.None},
		{"", "first(); close(c)", "select { case <-c: case <-time.After(1): }; second()", order.None},
		{"", "first(); close(c)", "select { case <-c: case <-time.After(1): return }; second()", order.Certain},
		{"", "for { first(); c <- true }", "<-c; second()", order.None},
		{"", "for { first(); c <- true; <-d }", "<-c; second()", order.Certain},
		{"", "defer wg.Done(); first()", "wg.Wait(); second()", order.Certain},
		{"go func() { wg.Wait(); close(c) }()", "first(); wg.Done()", "<-c; second()", order.Certain},
		{"", "first(); ready.Store(true)", "for !ready.Load() {}; second()", order.Certain},
		{"ctx, cancel := context.WithCancel(context.TODO())", "first(); cancel()", "<-ctx.Done(); second()", order.Certain},

		// The package's own functions are read, whatever they are called.
		{"", "first(); s.leave()", "s.finish(); second()", order.Certain},
		{"", "first(); s.leave()", "s.Wait(); second()", order.None},
		{"", "first(); s.in <- true", "<-s.out; second()", order.Possible},
		{"", "first(); s.count()", "s.count(); second()", order.None},

		// An unknown call counts for what it reaches.
		{"", "first(); j.A()", "j.B(); second()", order.Possible},
		{"", "first(); j.A()", "k.B(); second()", order.None},
		{"", "first(); close(c)", "j.Notify(c); second()", order.Possible},
		{"j.Notify(c)", "first(); j.A()", "<-c; second()", order.Possible},
		{"r, w := io.Pipe()", "first(); w.Close()", "io.ReadAll(r); second()", order.Possible},
		{"", `first(); j.Logf("")`, `j.Logf(""); second()`, order.None},
		{"", "first(); logger.SetFlags(0)", "logger.Flags(); second()", order.None},
		{"ctx := context.TODO(); var f, g func(context.Context)", "first(); f(ctx)", "g(ctx); second()", order.None},
	}
	var bodies []string
	for _, test := range tests {
		bodies = append(bodies, fmt.Sprintf("%s; go func() { %s }(); %s", test.setup, test.goroutine, test.function))
	}
	pkg, funcs := load(t, bodies)
	a := order.New(pkg)
	for i, test := range tests {
		site, first := around(a, funcs[i], "first")
		_, second := around(a, funcs[i], "second")
		got := order.None
		for _, need := range []order.Evidence{order.Possible, order.Certain} {
			if _, ok := order.Orders(a.Relayed(site, first.After), second.Before, need); ok {
				got = need
			}
		}
		if got != test.want {
			t.Errorf("%s: evidence %d, want %d", bodies[i], got, test.want)
		}
	}
}

// TestLocks asks whether first() and second() exclude each other.
func TestLocks(t *testing.T) {
	tests := []struct {
		goroutine string
		want      bool
	}{
		{"s.mu.Lock(); first(); s.mu.Unlock()", true},
		{"s.mu.Lock(); s.mu.Unlock(); first()", false},
		{"s.mu.Lock(); if b { s.mu.Unlock(); return }; first()", true},
		{"s.other.Lock(); defer s.other.Unlock(); first()", false},
		{"var mu sync.Mutex; mu.Lock(); first()", false},
		{"s.enter(); first()", true},
		{"s.count(); first()", false},
		{"first(); s.mu.Unlock()", true}, // it is handed over
		{"j.A(); first(); j.B()", true},
		{"k.A(); first(); k.B()", false},
		{"j.Get(); first(); j.B()", false},
	}
	var bodies []string
	for _, test := range tests {
		bodies = append(bodies, fmt.Sprintf("go func() { %s }(); s.mu.Lock(); j.A(); second(); j.B()", test.goroutine))
	}
	pkg, funcs := load(t, bodies)
	a := order.New(pkg)
	for i, test := range tests {
		_, first := around(a, funcs[i], "first")
		_, second := around(a, funcs[i], "second")
		if _, got := order.Exclude(first.Locks, second.Locks); got != test.want {
			t.Errorf("%s: excluded = %t", test.goroutine, got)
		}
	}
}

func TestSync(t *testing.T) {
	tests := []struct {
		body string
		want summary.Sync
	}{
		{"first(); log.Print(j)", 0},
		{"close(c)", summary.Signals},
		{"s.finish()", summary.Waits},
		{"s.count()", summary.Guards},
		{"s.enter()", summary.Locks},
		{"j.A()", summary.CallsUnknown},
		{"var own sync.WaitGroup; own.Wait()", 0},
	}
	var bodies []string
	for _, test := range tests {
		bodies = append(bodies, test.body)
	}
	pkg, funcs := load(t, bodies)
	for i, test := range tests {
		if got := order.New(pkg).Sync(funcs[i]); got != test.want {
			t.Errorf("%s: Sync = %b, want %b", test.body, got, test.want)
		}
	}
}
