package kept

import (
	"fmt"
	"strings"
	"unsafe"
)

type probed interface{ probe() } // declined `it is asserted`

type embedded interface{ embed() } // declined `it is embedded`

type outer struct{ embedded }

type constraint interface{ bound() } // declined `it is a constraint`

func constrained[T constraint](v T) { v.bound() }

type marker interface{ mark() } // declined `nothing calls its method`

type sizer interface{ Len() int } // declined `no type exists only to implement it`

type inKey interface{ key() } // declined `map key`

type registry map[struct{ k inKey }]bool

type inExported interface{ field() } // declined `other modules may compare values of Box`

type Box struct{ content inExported }

type switchedOn interface{ kind() } // declined `is asserted to be fmt.Stringer`

type widened interface{ Act() } // declined `passes it as another interface`

type perBuild interface{ Open() } // declined `since it mentions open`

func open(p perBuild) { p.Open() }

type local struct{}

func (local) Open() {}

type leveled interface{ level() string } // declined `uses the receiver as a whole`

type rank int

func (r rank) level() string { return fmt.Sprintf("%T", r) }

type weighed interface{ weigh() } // declined `measured by unsafe.Sizeof`

func weight(w struct{ inner weighed }) uintptr {
	w.inner.weigh()
	return unsafe.Sizeof(w)
}

type one int

func (o one) kind() { fmt.Println(int(o)) }

type other int

func (n other) Act() { fmt.Println(int(n)) }

type (
	mark   int
	key    int
	field  int
	weighs int
)

func (n mark) mark()    { fmt.Println(int(n)) }
func (n key) key()      { fmt.Println(int(n)) }
func (n field) field()  { fmt.Println(int(n)) }
func (n weighs) weigh() { fmt.Println(int(n)) }

func interfaces() {
	_ = marker(mark(0))
	_, _, _ = inKey(key(0)), inExported(field(0)), weighed(weighs(0))
	if p, ok := any(1).(probed); ok {
		p.probe()
	}
	_ = func(o outer, k inKey, b Box) { o.embed(); k.key(); b.content.field() }
	fmt.Println(leveled(rank(1)).level())
	open(local{})
	var s sizer = &strings.Builder{}
	var on switchedOn = one(1)
	on.kind()
	_, isSizer := on.(fmt.Stringer)
	var w widened = other(0)
	w.Act()
	var a Action = w
	fmt.Println(s.Len(), isSizer, a == nil)
}
