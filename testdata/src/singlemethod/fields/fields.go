// Package fields shows that a field keeps its value, type and time of evaluation.
package fields

import "fmt"

type Action interface{ Act() }

type ActionFunc func()

func (f ActionFunc) Act() { f() }

func twice(a Action) { a.Act(); a.Act() }

var clock int

func tick(label string) int {
	clock++
	fmt.Println("tick", label)
	return clock
}

type snapshot struct{ text string } // want `snapshot only`

func (s snapshot) Act() { fmt.Println(s.text) }

type narrow struct{ n uint8 } // want `narrow only`

func (n narrow) Act() { fmt.Println(n.n + 200) }

type widened struct{ ratio float32 } // want `widened only`

func (w widened) Act() { fmt.Printf("%T\n", w.ratio) }

type boxed struct{ v any } // want `boxed only`

func (b boxed) Act() { fmt.Println(b.v == nil) }

func values() {
	text := "first"
	var a Action = snapshot{text}
	text = "second"
	a.Act()
	twice(narrow{100})
	twice(widened{1})
	var p *int
	twice(boxed{p})
	fmt.Println(text)
}

type reversed struct{ a, b int } // Its values are evaluated in the order of the literal.

func (r reversed) Act() { fmt.Println(r.a, r.b) }

type second struct{ n int } // want `second only`

func (s second) Act() { fmt.Println(s.n) }

type guarded struct{ n int } // want `guarded only`

func (g guarded) Act() { fmt.Println(g.n) }

type retried struct{ n int } // want `retried only`

func (r *retried) Act() { r.n++; fmt.Println(r.n) }

func done(a Action) bool { a.Act(); return true }

func after(_ int, a Action) { a.Act() }

func order() {
	twice(reversed{b: tick("b"), a: tick("a")})
	after(tick("first"), second{tick("second")})
	if clock < 0 && done(guarded{tick("never")}) {
		return
	}
	for i := 0; i < 2 && done(&retried{}); i++ {
	}
}

type spent struct{ left int } // want `spent only`

func (s *spent) Act() { s.left--; fmt.Println(s.left) }

type each struct{ n int } // want `each only`

func (e *each) Act() { e.n++; fmt.Println(e.n) }

type shared struct{ n int } // want `shared only`

func (s *shared) Act() { s.n++ }

func state(left, start, n int) {
	twice(&spent{left})
	for range 2 {
		twice(&each{start})
	}
	twice(&shared{n})
	fmt.Println(n)
}

const limit = 10

type hidden struct{} // want `hidden only`

func (hidden) Act() { fmt.Println(limit) }

type clash struct{ n int } // want `clash only`

func (c clash) Act() {
	for n := range 2 {
		fmt.Println(n, c.n)
	}
}

type left struct{ total int } // want `left only`

func (l *left) Act() { l.total++; fmt.Println(l.total) }

type right struct{ total int } // want `right only`

func (r *right) Act() { r.total--; fmt.Println(r.total) }

type jumped struct{ n int } // want `jumped only`

func (j *jumped) Act() { j.n++; fmt.Println(j.n) }

func names(n int) {
	limit := 3
	twice(hidden{})
	twice(clash{n})
	twice(&left{})
	twice(&right{})
	fmt.Println(limit)
}

func jumps() {
	if clock < 0 {
		goto end
	}
	twice(&jumped{})
end:
	fmt.Println("end")
}

func Run() {
	values()
	order()
	state(5, 0, 7)
	names(9)
	jumps()
	sharedLoopVariable()
}
