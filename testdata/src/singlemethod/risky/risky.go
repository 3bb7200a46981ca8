// Package risky holds types whose fix is unsafe, and so is not offered here.
package risky

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os/exec"
	"reflect"
	"strings"

	"example.com/singlemethod/lib"
)

type Action interface{ Act() }

type actionFunc func()

func (f actionFunc) Act() { f() }

type shown struct{} // want `unsafe fix: a func cannot be compared, .*, and the value is passed to fmt.Printf at risky.go:\d+`

func (shown) Act() {}

type marshalled struct{} // want `unsafe fix: .* passed to json.Marshal`

func (marshalled) Act() {}

type reflected struct{} // want `unsafe fix: .* passed to reflect.DeepEqual`

func (reflected) Act() {}

type dumped struct{} // want `unsafe fix: .* passed to fmt.Printf`

func (dumped) Act() {}

type private struct{ action Action }

func logf(format string, args ...any) { fmt.Printf(format, args...) }

type given struct{} // want `unsafe fix: .* returned by the exported Give`

func (given) Act() {}

// Only an exported adapter tells importers to expect funcs.
func Give() Action { return given{} }

type global struct{} // want `unsafe fix: .* stored in the exported Current`

func (global) Act() {}

var Current Action = global{}

type filled struct{} // want `unsafe fix: .* held by all, which other packages can reach`

func (filled) Act() {}

func Fill(all []Action) { all[0] = filled{} }

type mistaken struct{} // want `unsafe fix: a type assertion may come out differently: the value is asserted to be actionFunc`

func (mistaken) Act() {}

type sized struct{ *strings.Builder } // want `unsafe fix: a type assertion may come out differently`

func (s sized) Act() { s.WriteString("x") }

type stale struct{ n int } // want `unsafe fix: clock would be read before the call at risky.go:\d+, which may change it`

func (s stale) Act() { fmt.Println(s.n) }

var clock int

func tick() int { clock++; return clock }

func before(a Action, _ int) { a.Act() }

type hookFunc func()

func (f hookFunc) Fire() { f() }

type pulled struct{} // want `unsafe fix: .* passed to lib.Pull`

func (pulled) Fire() {}

type jobDump struct{} // want `unsafe fix: .* passed to fmt.Printf`

func (jobDump) Do(n int) int { return n }

type shelved struct{} // want `unsafe fix: .* passed to fmt.Printf`

func (shelved) Do(n int) int { return n }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

type piped struct{} // want `unsafe fix: .* stored in the field Stdout of package exec, which compares it`

func (piped) Write(p []byte) (int, error) { return len(p), nil }

type logged struct{} // want `unsafe fix: .* passed to fmt.Printf`

func (logged) Write(p []byte) (int, error) { return len(p), nil }

type buffered struct{ *strings.Builder } // want `unsafe fix: promoted methods such as \w+ are lost, and the value is passed to io.WriteString`

func (b buffered) Write(p []byte) (int, error) { return b.Builder.Write(p[:1]) }

type closer interface{ close() } // want `unsafe fix: a nil closer would no longer panic at risky.go:\d+, but when it is called`

type door struct{}

func (door) close() {}

func bind(c closer) func() { return c.close }

type step interface{ run() } // want `unsafe fix: .* passed to fmt.Println`

type compile struct{}

func (compile) run() {}

type plan struct{ steps []step }

type envelope struct{ Body Action }

type secret struct{ action Action }

func Run() {
	var a, b, c Action = shown{}, mistaken{}, sized{&strings.Builder{}}
	fmt.Printf("%T\n", a)
	fmt.Println(json.Marshal(&envelope{marshalled{}}))
	s := &secret{reflected{}}
	fmt.Println(reflect.DeepEqual(s, &secret{s.action}))
	logf("%v\n", &private{dumped{}})
	_, isFunc := b.(actionFunc)
	_, hasLen := c.(interface{ Len() int })
	fmt.Println(isFunc, hasLen)
	before(stale{clock}, tick())
	lib.Pull(pulled{})
	fmt.Printf("%T\n", lib.Job(jobDump{}))
	var shelf lib.Shelf
	shelf.Put(shelved{})
	fmt.Printf("%T\n", shelf.Get())
	_ = &exec.Cmd{Stdout: piped{}}
	fmt.Printf("%T\n", log.New(logged{}, "", 0).Writer())
	fmt.Println(io.WriteString(buffered{&strings.Builder{}}, "abc"))
	p := plan{[]step{compile{}}}
	p.steps[0].run()
	fmt.Println(p)
	bind(door{})()
	bind(nil)
}
