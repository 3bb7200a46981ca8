// Package kept holds closures that look like forwarders and must stay.
package kept

import (
	"fmt"
	"io"
	"log"
	"os"
	"path"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"example.com/methodref/dep"
)

type meter struct {
	n    int
	next *meter
}

func (m meter) plus(k int) int { return m.n + k }

func (m *meter) add(k int) int { m.n += k; return m.n }

func (m *meter) get() int { return m.n }

type holder struct {
	*meter
	inner meter
}

type hook func(string) string

func open(s string) *strings.Reader { return strings.NewReader(s) }

func sub(a, b int) int { return a - b }

var convert = strings.ToUpper

func notForwarders() []any {
	return []any{
		func(a, b int) int { return sub(b, a) },
		func(a, _ int) int { return sub(a, a) },
		func(b []byte) int { return len(b) },
		func(b []byte) string { return string(b) },
		func(parts ...any) string { return fmt.Sprint(parts) },
	}
}

func otherTypes(h hook) []any {
	return []any{
		func(s string) io.Reader { return open(s) },   // declined `the types differ`
		func(s string) string { return path.Join(s) }, // declined `the types differ`
		func(s string) { open(s) },                    // declined `the types differ`
		func(s string) string { return h(s) },         // declined `the types differ`
		func(m meter) int { return m.get() },          // declined `takes a pointer`
	}
}

func boundLater(h *holder, s fmt.Stringer, f func()) (result *meter, all []any) {
	var late func(string) string
	p, v, q := &meter{}, meter{}, &meter{}
	moved := &meter{}
	all = []any{
		func(s string) string { return late(s) },                  // declined `may change`
		func(s string) string { return convert(s) },               // declined `may change`
		func(k int) int { return p.plus(k) },                      // declined `copied early`
		func(k int) int { return v.plus(k) },                      // declined `may change`
		func(k int) int { return q.add(k) },                       // declined `may change`
		func(k int) int { return p.next.add(k) },                  // declined `may change`
		func(k int) int { return h.add(k) },                       // declined `may change`
		func(k int) int { return h.inner.add(k) },                 // declined `may be nil`
		func(k int) int { return result.add(k) },                  // declined `may change`
		func(k int) int { return moved.add(k) },                   // declined `may change`
		func(b []byte) (int, error) { return os.Stdout.Write(b) }, // declined `may change`
		func(b []byte) (int, error) { return open("x").Read(b) },  // declined `may change`
		func() string { return s.String() },                       // declined `may be nil`
		func() { f() },                                            // declined `may be nil`
	}
	late, v.n, q = strings.ToLower, 1, nil
	_ = &moved
	return p, all
}

func changedByTheLoop() (all []func(int) int) {
	var m *meter
	for range 2 {
		m = &meter{}
		all = append(all, func(k int) int { return m.add(k) }) // declined `may change`
	}
	return all
}

func changedByAJump() (all []func(int) int) {
	var m *meter
again:
	m = &meter{}
	all = append(all, func(k int) int { return m.add(k) }) // declined `may change`
	if len(all) < 2 {
		goto again
	}
	return all
}

func rescue() { fmt.Println("rescued:", recover()) }

func line() int {
	_, _, n, _ := runtime.Caller(1)
	return n
}

func lineAbove(skip int) int {
	_, _, n, _ := runtime.Caller(skip)
	return n
}

func callersLine() int { return lineAbove(2) }

func check(t *testing.T) { t.Helper() }

func seesItsCaller() []any {
	local := func() { _ = recover() }
	trace := func() { runtime.Callers(0, make([]uintptr, 4)) }
	above := func() { trace() }     // declined `call stack`
	defer func() { above() }()      // declined `unknown callee`
	defer func() { rescue() }()     // declined `calls recover`
	defer func() { dep.Rescue() }() // declined `calls recover`
	defer func() { local() }()      // declined `calls recover`
	return []any{
		func() int { return line() },                             // declined `call stack`
		func() int { return callersLine() },                      // declined `call stack`
		func(t *testing.T) { check(t) },                          // declined `test helper`
		func(args ...any) { log.Print(args...) },                 // declined `Print reports it`
		func(c io.Closer) error { return c.Close() },             // declined `unknown callee`
		reflect.ValueOf(func(a, b int) int { return sub(a, b) }), // declined `reflection`
		func() int { return perPlatform() },                      // declined `in another build`
	}
}

func Run() {
	fmt.Println(len(notForwarders()), len(otherTypes(nil)), len(changedByTheLoop()), len(changedByAJump()), len(seesItsCaller()))
	_, all := boundLater(nil, nil, nil)
	fmt.Println(len(all))
}
