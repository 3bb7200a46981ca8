//go:build go1.27

package singlemethod_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const newerLanguage = `package p

import "fmt"

type Action interface{ Act() }

type actionFunc func()

func (f actionFunc) Act() { f() }

type (
	machine struct{ action Action }
	hall    struct{ first *machine }
	factory struct{ hall }
)

// It is printed through an embedded struct that only a promoted key fills in.
type beep struct{ n int }

func (b beep) Act() { fmt.Println(b.n) }

// Its literal names a promoted field.
type titled struct{ page }

type page struct{ title string }

func (t titled) Act() { fmt.Println(t.title) }

// Its method is generic.
type shower struct{ prefix string }

func (s shower) show[T any](v T) { fmt.Println(s.prefix, v) }

// A generic method asserts values to be of it.
type rule interface{ ok() bool }

type always struct{}

func (always) ok() bool { return true }

type box[E any] struct{ v any }

func (b box[E]) is[T any]() bool {
	_, ok := b.v.(T)
	return ok
}

func (box[E]) other() {}

type Never struct{}

func (Never) ok() bool { return false }

// A literal with as many keys as fields leaves it nil.
type closer interface{ close() }

type door struct{}

func (door) close() {}

type room struct {
	page
	size
	exit closer
}

type size struct{ width, depth int }

// Nothing holds this one back.
type plain struct{}

func (plain) run() { fmt.Println("plain") }

func Run() {
	f := factory{first: &machine{beep{4}}}
	fmt.Println(*f.hall.first)
	Action(titled{title: "a"}).Act()
	shower{"b"}.show(1)
	var r rule = always{}
	fmt.Println(r.ok(), box[int]{Never{}}.is[rule]())
	plain{}.run()
	closer(door{}).close()
	bound := room{title: "c", width: 1, depth: 2}.exit.close
	fmt.Println("bound", bound != nil)
}
`

func TestPromotedKeysAndGenericMethods(t *testing.T) {
	dir := ruletest.Copy(t, t.TempDir())
	path := filepath.Join(dir, "p", "p.go")
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/newer\n\ngo 1.27\n")
	ruletest.WriteFile(t, filepath.Join(dir, "funclint.toml"), "enable = ['singlemethod/any-adapter']\n")
	ruletest.WriteFile(t, path, newerLanguage)
	ruletest.SameBehaviour(t, singlemethod.Rules, dir)
	if fixed := read(t, path); strings.Contains(fixed, "type plain") {
		t.Errorf("nothing was fixed:\n%s", fixed)
	}
}
