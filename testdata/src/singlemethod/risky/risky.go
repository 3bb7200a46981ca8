// Package risky holds types whose fix is unsafe, and so is not offered here.
package risky

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
)

type Action interface{ Act() }

type actionFunc func()

func (f actionFunc) Act() { f() }

type given struct{} // want `unsafe fix: .* other modules may do so with values of Action`

func (given) Act() {}

// Only an exported adapter tells importers to expect funcs.
func Give() Action { return given{} }

type Shown interface{ Show() }

type ShownFunc func()

func (f ShownFunc) Show() { f() }

type shown struct{} // want `unsafe fix: a func cannot be compared, .*, and a value of Shown is passed to fmt.Printf at risky.go:\d+`

func (shown) Show() {}

type Asked interface{ Ask() }

type AskedFunc func()

func (f AskedFunc) Ask() { f() }

type mistaken struct{} // want `unsafe fix: a type assertion may come out differently: a value of Asked is asserted to be AskedFunc`

func (mistaken) Ask() {}

type Sized interface{ Size() }

type SizedFunc func()

func (f SizedFunc) Size() { f() }

type sized struct{ *strings.Builder } // want `unsafe fix: a type assertion may come out differently`

func (s sized) Size() { s.WriteString("x") }

type stale struct{ n int } // want `unsafe fix: clock would be read before the call at risky.go:\d+, which may change it`

func (s stale) Size() { fmt.Println(s.n) }

var clock int

func tick() int { clock++; return clock }

func before(s Sized, _ int) { s.Size() }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

type piped struct{} // want `unsafe fix: .* other modules may do so with values of io.Writer`

func (piped) Write(p []byte) (int, error) { return len(p) - 1, nil }

type buffered struct{ *strings.Builder } // want `unsafe fix: the methods that it embed., such as \w+, are lost`

func (b buffered) Write(p []byte) (int, error) { return b.Builder.Write(p[:1]) }

type closer interface{ close() } // want `unsafe fix: a nil closer would no longer panic at risky.go:\d+, but when it is called`

type door struct{}

func (door) close() {}

func bind(c closer) func() { return c.close }

type step interface{ run() } // want `unsafe fix: .* plan, which may hold a value of step, is passed to fmt.Println`

type compile struct{}

func (compile) run() {}

type plan struct{ steps []step }

func Run() {
	fmt.Printf("%T\n", Shown(shown{}))
	_, isFunc := Asked(mistaken{}).(AskedFunc)
	_, hasLen := Sized(sized{&strings.Builder{}}).(interface{ Len() int })
	fmt.Println(isFunc, hasLen)
	before(stale{clock}, tick())
	_ = &exec.Cmd{Stdout: piped{}}
	fmt.Println(io.WriteString(buffered{&strings.Builder{}}, "abc"))
	p := plan{[]step{compile{}}}
	p.steps[0].run()
	fmt.Println(p)
	bind(door{})()
	bind(nil)
}
