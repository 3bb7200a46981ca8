package bench

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"
	"time"
)

const length = 1000

// The compiler keeps a struct of up to four words in registers, and copies a
// larger one through memory.
type (
	struct32 struct {
		key   int
		Other int
		Name  string
	}
	struct40 struct {
		key        int
		Name, Note string
	}
	struct64 struct {
		key, Other       int
		Name, Note, More string
	}
	struct256 struct {
		key, Other int
		Names      [15]string
	}
)

var digits = []int{0, 1, 2, 3, 4, 5, 6, 7}

// A pair is a loop and the call that replaces it.
type pair struct {
	name, element string
	prepare       func() (loop, call func())
}

func newPair[E, R any](name, element string, build func(key int) E, loop, call func(s, c []E, m map[int]E) R) pair {
	return pair{name, element, func() (func(), func()) {
		s := make([]E, length)
		for i := range s {
			s[i] = build(i % len(digits))
		}
		c, m := slices.Clone(s), maps.Collect(slices.All(s))
		return func() { loop(s, c, m) }, func() { call(s, c, m) }
	}}
}

func BenchmarkPairs(b *testing.B) {
	for _, p := range pairs {
		loop, call := p.prepare()
		for i, run := range []func(){loop, call} {
			b.Run(p.name+"/"+p.element+"/"+[]string{"loop", "call"}[i], func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					run()
				}
			})
		}
	}
}

func TestCallsAllocateNoMoreThanLoops(t *testing.T) {
	if testing.CoverMode() != "" {
		t.Skip("coverage counters change what is inlined")
	}
	for _, p := range pairs {
		loop, call := p.prepare()
		want := testing.AllocsPerRun(30, loop)
		if got := testing.AllocsPerRun(30, call); got > want {
			t.Errorf("%s on %s: %v allocations, want at most %v", p.name, p.element, got, want)
		}
	}
}

// BenchmarkTable prints a Markdown table of each call's time over its loop's.
func BenchmarkTable(b *testing.B) {
	row := ""
	for _, p := range pairs {
		if p.name != row {
			row = p.name
			fmt.Printf("\n| `%s` |", row)
		}
		fmt.Printf(" %.2f |", ratio(p.prepare()))
	}
	fmt.Println()
	b.SkipNow()
}

// ratio times the two in turn and compares their best times, so that other work
// on the machine, which only ever adds time, drops out.
func ratio(loop, call func()) float64 {
	const rounds, batch = 100, 8
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for range rounds {
		for i, run := range []func(){loop, call} {
			start := time.Now()
			for range batch {
				run()
			}
			best[i] = min(best[i], time.Since(start))
		}
	}
	return float64(best[1]) / float64(best[0])
}
