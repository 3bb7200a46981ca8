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

type failure struct{} // declined `Error describes data`

func (failure) Error() string { return "failure" }

type label struct{} // declined `String describes data`

func (label) String() string { return "label" }

type encoded struct{} // declined `MarshalJSON describes data`

func (encoded) MarshalJSON() ([]byte, error) { return nil, nil }

type wide struct{ a, b, c, d, e, f, g int } // declined `set struct-fields = 7`

func (w wide) Act() { fmt.Println(w.a, w.b, w.c, w.d, w.e, w.f, w.g) }

type declared struct{} // declined `names it as a type`

func (declared) Act() {}

type copied struct{ n int } // declined `changes a copy of n`

func (c copied) Act() { c.n++; fmt.Println(c.n) }

type selfish struct{ n int } // declined `receiver as a whole`

func (s selfish) Act() { fmt.Println(s) }

type keepsAlive struct{ r io.Reader } // declined `does not read the field r`

func (keepsAlive) Act() {}

type closer struct{ io.Reader } // declined `needs the methods that it embeds`

func (c closer) Close() error { return drain(c.Reader) }

func drain(io.Reader) error { return nil }

type printed struct{} // declined `passes it as an any`

func (printed) Act() {}

type duplicated struct{ n int } // declined `copies the struct or uses its fields`

func (d *duplicated) Act() { d.n++ }

type observed struct{ n int } // declined `copies the struct or uses its fields`

func (o *observed) Act() { o.n++ }

type swapped struct{ a, b int } // declined `evaluated in another order`

func (s swapped) Act() { fmt.Println(s.a, s.b) }

type tuned struct{ low, mid, high int } // declined `lose their names`

func (t tuned) Act() { fmt.Println(t.low, t.mid, t.high) }

type known struct{ words []string } // declined `the idiom already`

func (k *known) has(w string) bool { return slices.Contains(k.words, w) }

type inbox struct{ unread []string } // declined `inbox is data that has a method`

func (i inbox) count() int { return len(i.unread) }

type banner struct{ title string } // declined `banner is data that has a method`

func newBanner(title string) *banner { return &banner{title: title} }

func (b *banner) padded(width int) string { return fmt.Sprintf("%*s", width, b.title) }

type account struct{ balance int } // declined `copies the struct or uses its fields`

func (a *account) deposit(n int) { a.balance += n }

type public struct{} // declined `other modules can import it`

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
	use(Default)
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
	fmt.Println(newBanner("news").padded(8))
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

type traced struct{} // declined `spells the name traced`

func (traced) Act() { fmt.Println("kept.traced.Act") }

type pinned struct{} // declined `a directive applies to it`

//go:noinline
func (pinned) Act() {}

type elsewhere struct{} // declined `since it mentions elsewhere`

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

type introspected struct{} // declined `reflection may ask for its name`

func (introspected) probe() {}

func introspect() { fmt.Printf("%T\n", introspected{}.probe) }
