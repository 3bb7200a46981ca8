package p

func settled(any) {}

func notNil(any) {}

type cell struct{ n [1]int }

func (c *cell) set() { c.n[0]++ }

var global int

func changes(param int, p *cell) (result int) {
	settled(param)  // want `true`
	settled(result) // want `false`
	settled(global) // want `false`

	var late int
	settled(late) // want `false`
	late = 1
	settled(late) // want `true`

	var part, sliced, method cell
	p.n[0] = 1
	settled(p)    // want `true`
	settled(part) // want `false`
	part.n[0] = 1
	_ = sliced.n[:]
	method.set()
	settled(sliced) // want `false`
	settled(method) // want `false`

	var inClosure, inLoop int
	defer func() { inClosure++ }()
	settled(inClosure) // want `false`
	for i := 0; i < 2; i++ {
		inLoop = i
		settled(inLoop) // want `false`
		settled(i)      // want `true`
	}
	settled(inLoop) // want `true`
	return 0
}

func given(always, sometimes func()) {
	notNil(always)    // want `true`
	notNil(sometimes) // want `false`
}

func Exported(f func()) {
	notNil(f) // want `false`
	given(open, f)
	given(func() {}, open)

	var boxed actor = probe{}
	var empty actor
	fresh := new(cell)
	notNil(boxed) // want `true`
	notNil(empty) // want `false`
	notNil(fresh) // want `true`
}

func switched(x any) {
	switch held := x.(type) {
	case actor, nil:
		notNil(held) // want `false`
	case func():
		notNil(held) // want `false`
	}
}

func open() {}

type (
	actor interface{ act() }
	probe struct{}
)

func (probe) act() {}
