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

type marker interface{ mark() } // declined `never used`

type sizer interface{ Len() int } // declined `implementation must stay: \*strings.Builder`

type leaked interface{ leak() } // declined `importers can see`

func Leak(l leaked) { l.leak() }

type inKey interface{ key() } // declined `map key`

type registry map[struct{ k inKey }]bool

type inExported interface{ field() } // declined `importers may compare values of Box`

type Box struct{ content inExported }

type switchedOn interface{ kind() } // declined `asserted to have another type`

type widened interface{ Act() } // declined `converted to Action`

type perBuild interface{ Open() } // declined `outside this build may use it: open`

func open(p perBuild) { p.Open() }

type local struct{}

func (local) Open() {}

type leveled interface{ level() string } // declined `uses its receiver as a whole`

type rank int

func (r rank) level() string { return fmt.Sprintf("%T", r) }

type weighed interface{ weigh() } // declined `its size counts`

func weight(w struct{ inner weighed }) uintptr {
	w.inner.weigh()
	return unsafe.Sizeof(w)
}

type one int

func (o one) kind() { fmt.Println(int(o)) }

type other struct{}

func (other) Act() {}

func interfaces() {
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
	var w widened = other{}
	w.Act()
	var a Action = w
	fmt.Println(s.Len(), isSizer, a == Action(Exported{}))
}

type wanted interface{ want() } // declined `generic code may depend on that`

type boxedZero interface{ zero() } // declined `generic code may depend on that`

func as[T any](v any) bool { return is[[]T](v) || is[T](v) }

func is[T any](v any) bool {
	_, ok := v.(T)
	return ok
}

func isNil[T any](v T) bool { return any(v) == nil }

func generics(w wanted, z boxedZero) bool {
	w.want()
	z.zero()
	return as[wanted](1) || isNil(z)
}
