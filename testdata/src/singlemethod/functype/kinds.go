package functype

import (
	"fmt"
	"strings"
	"sync"
)

// A filter picks words.
type filter interface { // want `filter has one method and only throwaway implementations \(short, prefixed and 2 more types\); use a func type`
	// keep reports whether to keep word.
	keep(word string) bool
}

// short implements filter.
type short struct{}

var _ filter = short{}

func (short) keep(word string) bool { return len(word) < 4 }

// prefixed keeps the words that start a certain way.
type prefixed struct {
	prefix string // compared without regard to case
}

func (p prefixed) keep(word string) bool { return strings.HasPrefix(strings.ToLower(word), p.prefix) }

type both struct{ first, second filter }

func (b both) keep(word string) bool { return b.first.keep(word) && b.second.keep(word) }

type negated struct{ inner filter }

var _ filter = (*negated)(nil)

func (n *negated) keep(word string) bool { return !n.inner.keep(word) }

func without(f filter) filter { return &negated{f} }

func pick(f filter, words ...string) (kept []string) {
	for _, word := range words {
		if f == nil || f.keep(word) {
			kept = append(kept, word)
		}
	}
	return kept
}

func predicates() {
	fmt.Println(pick(both{short{}, prefixed{"a"}}, "Ant", "bee", "adder"))
	fmt.Println(pick(without(prefixed{prefix: "b"}), "ant", "bee"), pick(nil, "all"))
}

type task interface{ run() } // want `task has one method`

type report struct {
	wg   *sync.WaitGroup
	done chan<- int
	id   int
}

func (r report) run() {
	defer r.wg.Done()
	r.done <- r.id
}

func tasks() {
	var wg sync.WaitGroup
	results := make(chan int, 2)
	var queue []task
	for i := range 2 {
		wg.Add(1)
		queue = append(queue, report{&wg, results, i + 1})
	}
	for _, t := range queue {
		go t.run()
	}
	wg.Wait()
	fmt.Println(<-results + <-results)
}

type listener interface{ changed(e *event) } // want `listener has one method`

type event struct{ name string }

type subject struct{ listeners []listener }

func (s *subject) watch(all ...listener) { s.listeners = append(s.listeners, all...) }

func (s *subject) set(name string) {
	for _, l := range s.listeners {
		l.changed(&event{name})
	}
}

type tally struct {
	mu   sync.Mutex // guards seen
	seen []string
}

func (t *tally) changed(e *event) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.seen = append(t.seen, e.name)
	fmt.Println(t.seen)
}

func listeners() {
	var s subject
	s.watch(&tally{})
	s.set("a")
	s.watch(new(tally))
	s.set("b")
}

type supplier interface{ get() int } // want `supplier has one method`

type counter struct{ next, step int }

func (c *counter) get() int {
	c.next += c.step
	return c.next
}

func newCounter(next, step int) *counter { return &counter{next: next, step: step} }

type thunk func() int

func bind(s supplier) (func() int, thunk, any) {
	return s.get, s.get, s.get
}

func suppliers() {
	plain, named, boxed := bind(newCounter(1, 2))
	fmt.Printf("%d %d %T\n", plain(), named(), boxed)
	fmt.Println(newCounter(10, 10).get())
}

// A state machine returns values of its own interface.
type state interface{ step(c rune) state } // want `state has one method`

type outside struct{}

func (o outside) step(c rune) state {
	if c == '"' {
		return inside{}
	}
	return o
}

type inside struct{}

func (inside) step(c rune) state {
	if c == '"' {
		return outside{}
	}
	fmt.Print(string(c))
	return inside{}
}

func states() {
	var s state = outside{}
	for _, c := range `a "b" c "d"` {
		s = s.step(c)
	}
	fmt.Println()
}

type hook interface{ fire(n int) } // want `hook has one method and only throwaway implementations \(hook\w+ and wrapper\)`

type hookFunc func(int)

func (f hookFunc) fire(n int) { f(n) }

type wrapper struct{ f func(int) }

func (w wrapper) fire(n int) { w.f(n) }

func wrappers(f func(int)) {
	for i, h := range []hook{hookFunc(func(n int) { fmt.Println("adapter", n) }), wrapper{f}} {
		h.fire(i)
	}
}

type bound interface{ admits(n int) bool } // want `bound has one method and only throwaway implementations \(above and among\)`

type above int

func (limit above) admits(n int) bool { return n > int(limit) }

type among []int

func (a among) admits(n int) bool { return len(a) > n && a[n] > 0 }

type stack[T any] struct{ items []T }

func (s *stack[T]) push(v T) { s.items = append(s.items, v) }

func (s *stack[E]) top() E { return s.items[len(s.items)-1] }

func plainValues(counts []int) {
	var bounds stack[bound]
	bounds.push(above(2))
	top := bounds.top()
	fmt.Println(top.admits(3))
	bounds.push(among(counts))
	top = bounds.top()
	fmt.Println(top.admits(1))
}

func Run() {
	plainValues([]int{0, 1})
	predicates()
	tasks()
	listeners()
	suppliers()
	states()
	wrappers(func(n int) { fmt.Println("wrapper", n) })
	strategies()
	generics()
}
