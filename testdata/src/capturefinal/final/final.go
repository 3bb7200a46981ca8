package final

import (
	"slices"
	"time"
)

func Stored() func() int {
	n := 1
	get := []func() int{func() int { return n }} // want `closure kept in get uses n, which line 11 then reassigns`
	n = 2
	return get[0]
}

func UnknownCallee(on func(func()), names []string) {
	for _, name := range names {
		on(func() { println(name) }) // want `closure given to on uses name, which line 16 then reassigns`
	}
	level := 0
	on(func() { println(level) }) // want `closure given to on uses level`
	level++
}

func Final(on func(func()), numbers []int) (err error) {
	limit := 1
	if len(numbers) > 1 {
		limit = 2
	}
	on(func() { println(limit) })

	want := 1
	_ = slices.IndexFunc(numbers, func(n int) bool { return n == want })
	want = 2

	finished := false
	defer func() { println(finished, err) }()
	finished = true

	var walk func(int)
	walk = func(n int) { on(func() { walk(n - 1) }) }
	walk(3)

	calls := 0
	on(func() { calls++ })

	for range numbers {
		start := time.Now()
		start = start.UTC()
		on(func() { println(start.Unix()) })
	}
	return nil
}
