package p

import (
	"example.com/flow/adapted"
	"example.com/flow/lib"
)

type probe struct{}

func (probe) Act() {}

// Containers are told apart by element type, so each case has an interface of its own.
type (
	inSlice   interface{ Act() }
	inMap     interface{ Act() }
	inChannel interface{ Act() }
	inPointer interface{ Act() }
	inArray   interface{ Act() }
	inVarargs interface{ Act() }
	inFunc    interface{ Act() }
	unwatched interface{ Act() }
)

func harmless(a unwatched, all []unwatched) {
	a = probe{} // want `unnoticed`
	if a != nil && a != (probe2{}) {
		a.Act()
	}
	all[0] = probe{} // want `unnoticed`
	for _, each := range all {
		each.Act()
	}
}

type probe2 struct{}

func (probe2) Act() {}

func aliases(s []inSlice, m map[int]inMap, c chan inChannel, p *inPointer) {
	t := s
	t[0] = probe{} // want `compared: compared`
	for _, v := range s {
		_ = v == s[1]
	}

	m[0] = probe{} // want `inspected: passed to lib.Dump`
	if v, ok := m[1]; ok {
		lib.Dump(v)
	}

	c <- probe{} // want `escaped: passed to lib.TakePlain`
	lib.TakePlain(<-c)

	var target inPointer = probe{} // want `asserted: asserted to be probe2`
	p = &target
	_, _ = (*p).(probe2)

	_ = [1]inArray{probe{}} == [1]inArray{} // want `compared`
}

func first(all ...inVarargs) (_ int, v inVarargs) {
	v = all[0]
	return
}

func calls(dynamic func(inFunc)) {
	_, v := first(probe{}) // want `compared: used as a map key`
	_ = map[any]int{}[v]

	local := func(p lib.Plain) lib.Plain { return p }
	switch got := local(probe{}).(type) { // want `inspected`
	default:
		lib.Dump(got)
	}

	// Only this package can have written the function.
	dynamic(probe{}) // want `compared`
	_ = func(a, b inFunc) bool { return a == b }
}

type private struct{ held lib.Plain }

type byValue struct{ held lib.Plain }

type Open struct{ Held lib.Plain }

func Private() *private { return &private{probe{}} } // want `unnoticed`

func ByValue() byValue { return byValue{probe{}} } // want `escaped: returned by the exported ByValue`

func open() { _ = []Open{{Held: probe{}}} } // want `escaped: stored in the exported Held`

func libraries() {
	adapted.Take(probe{})                     // want `probed: passed to adapted.Take`
	_ = adapted.Config{Actor: probe{}}        // want `probed`
	_ = lib.Config{Plain: probe{}}            // want `escaped: stored in the field Plain of package lib`
	adapted.TakeAll([]adapted.Actor{probe{}}) // want `probed`
	lib.Same[interface {
		lib.Plain
	}](probe{}) // want `compared by Same`
}

var forOtherBuilds unseen = probe{} // want `escaped: reached through forOtherBuilds`

type unseen interface{ Act() }
