// Package kept holds types that look like carriers and must stay.
package kept

import (
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
)

type Action interface{ Act() }

type ActionFunc func()

func (f ActionFunc) Act() { f() }

func use(a Action) { a.Act() }

type Exported struct{}

func (Exported) Act() {}

type failure struct{} // declined `value in its own right: it has Error`

func (failure) Error() string { return "failure" }

type label struct{} // declined `value in its own right: it has String`

func (label) String() string { return "label" }

type encoded struct{} // declined `value in its own right: it has MarshalJSON`

func (encoded) MarshalJSON() ([]byte, error) { return nil, nil }

type wide struct{ a, b, c, d, e int } // declined `real abstraction: 5 fields`

func (w wide) Act() { fmt.Println(w.a, w.b, w.c, w.d, w.e) }

type declared struct{} // declined `used outside literals`

func (declared) Act() {}

type copied struct{ n int } // declined `works on a copy`

func (c copied) Act() { c.n++; fmt.Println(c.n) }

type selfish struct{ n int } // declined `receiver as a whole`

func (s selfish) Act() { fmt.Println(s) }

type keepsAlive struct{ r io.Reader } // declined `never read: r`

func (keepsAlive) Act() {}

type closer struct{ io.Reader } // declined `needs the methods that it embeds`

func (closer) Close() error { return nil }

type printed struct{} // declined `passed as any`

func (printed) Act() {}

type duplicated struct{ n int } // declined `used as a struct`

func (d *duplicated) Act() { d.n++ }

type observed struct{ n int } // declined `used as a struct`

func (o *observed) Act() { o.n++ }

type swapped struct{ a, b int } // declined `evaluated in another order`

func (s swapped) Act() { fmt.Println(s.a, s.b) }

type tuned struct{ low, mid, high int } // declined `lose their names`

func (t tuned) Act() { fmt.Println(t.low, t.mid, t.high) }

type known struct{ words []string } // declined `a variable lends its method`

func (k *known) has(w string) bool { return slices.Contains(k.words, w) }

type inbox struct{ unread []string } // declined `it holds the collection unread`

func (i inbox) count() int { return len(i.unread) }

type banner struct{ title string } // declined `a call would follow a call`

func newBanner(title string) *banner { return &banner{title: title} }

func (b *banner) show(width int) { fmt.Printf("%*s\n", width, b.title) }

type account struct{ balance int } // declined `used as a struct`

func (a *account) deposit(n int) { a.balance += n }

type public struct{} // declined `importers can see the type: Default`

func (public) Act() {}

var Default = public{}

var calls int

func next() int { calls++; return calls }

func shapes() {
	fmt.Println(error(failure{}), fmt.Stringer(label{}), encoded{}, printed{})
	for _, d := range []declared{{}} {
		use(d)
	}
	use(declared{})
	use(Exported{})
	use(wide{})
	use(copied{})
	use(selfish{})
	use(keepsAlive{strings.NewReader("")})
	var _, _ io.ReadCloser = closer{strings.NewReader("")}, nil
	original := duplicated{}
	duplicate := original
	use(&duplicate)
	first, second := &observed{}, &observed{}
	use(first)
	use(second)
	fmt.Println(first.n)
	use(swapped{b: next(), a: next()})
	use(swapped{1, 2})
	use(tuned{low: 1, mid: 2, high: 3})
	use(tuned{low: 4, mid: 5, high: 6})
	mail, savings := inbox{[]string{"a"}}, &account{}
	savings.deposit(mail.count())
	fmt.Println(savings.balance)
	newBanner("news").show(8)
	k := &known{[]string{"b"}}
	fmt.Println(slices.IndexFunc([]string{"a", "b"}, k.has))
}

type recovers struct{} // declined `it calls recover`

func (recovers) Act() { fmt.Println(recover()) }

type locates struct{} // declined `reads the call stack`

func (locates) Act() { fmt.Println(strings.HasSuffix(caller(), ".use")) }

func caller() string {
	pc, _, _, _ := runtime.Caller(2)
	return runtime.FuncForPC(pc).Name()
}

type helps struct{ t interface{ Helper() } } // declined `it is a test helper`

func (h helps) Act() { h.t.Helper() }

type traced struct{} // declined `spells its name`

func (traced) Act() { fmt.Println("kept.traced.Act") }

type pinned struct{} // declined `a directive applies to it`

//go:noinline
func (pinned) Act() {}

type elsewhere struct{} // declined `outside this build may use it: elsewhere`

func (elsewhere) Act() {}

func frames() {
	use(locates{})
	use(traced{})
	use(pinned{})
	use(elsewhere{})
	var unused Action = helps{}
	_ = unused
	var a Action = recovers{}
	defer a.Act()
	panic("recovered")
}

type cyclic struct{} // declined `order of initialisation would change: commands would wait for commands`

func (cyclic) Act() { fmt.Println(len(commands)) }

var commands = []Action{cyclic{}}

type early struct{} // declined `order of initialisation would change: before would wait for late`

func (early) Act() { fmt.Println(late) }

func makeEarly() Action { next(); return early{} }

var (
	before = makeEarly()
	late   = next()
)

func Run() {
	shapes()
	frames()
	use(commands[0])
	use(before)
	comparisons()
	options()
	interfaces()
}
