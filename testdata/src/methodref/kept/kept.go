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
		func(s string) io.Reader { return open(s) },
		func(s string) string { return path.Join(s) },
		func(s string) { open(s) },
		func(s string) string { return h(s) },
		func(m meter) int { return m.get() },
	}
}

func boundLater(h *holder, s fmt.Stringer, f func()) (result *meter, all []any) {
	var late func(string) string
	p, v, q := &meter{}, meter{}, &meter{}
	moved := &meter{}
	all = []any{
		func(s string) string { return late(s) },
		func(s string) string { return convert(s) },
		func(k int) int { return p.plus(k) },
		func(k int) int { return v.plus(k) },
		func(k int) int { return q.add(k) },
		func(k int) int { return p.next.add(k) },
		func(k int) int { return h.add(k) },
		func(k int) int { return h.inner.add(k) },
		func(k int) int { return result.add(k) },
		func(k int) int { return moved.add(k) },
		func(b []byte) (int, error) { return os.Stdout.Write(b) },
		func(b []byte) (int, error) { return open("x").Read(b) },
		func() string { return s.String() },
		func() { f() },
	}
	late, v.n, q = strings.ToLower, 1, nil
	_ = &moved
	return p, all
}

func changedByTheLoop() (all []func(int) int) {
	var m *meter
	for range 2 {
		m = &meter{}
		all = append(all, func(k int) int { return m.add(k) })
	}
	return all
}

func changedByAJump() (all []func(int) int) {
	var m *meter
again:
	m = &meter{}
	all = append(all, func(k int) int { return m.add(k) })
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
	defer func() { rescue() }()
	defer func() { dep.Rescue() }()
	defer func() { local() }()
	return []any{
		func() int { return line() },
		func() int { return callersLine() },
		func(t *testing.T) { check(t) },
		func(args ...any) { log.Print(args...) },
		func(c io.Closer) error { return c.Close() },
		reflect.ValueOf(func(a, b int) int { return sub(a, b) }),
		func() int { return perPlatform() },
	}
}

func Run() {
	fmt.Println(len(notForwarders()), len(otherTypes(nil)), len(changedByTheLoop()), len(changedByAJump()), len(seesItsCaller()))
	_, all := boundLater(nil, nil, nil)
	fmt.Println(len(all))
}
