package fixed

import (
	"fmt"
	"slices"
	"sync"
)

type counter struct{ n int }

func (c *counter) add(k int) int { c.n += k; return c.n }

func (c counter) plus(k int) int { return c.n + k }

func (c *counter) positive() bool { return c.n > 0 }

type gauge struct {
	counter
	mu sync.Mutex
}

type name string

func (n name) String() string { return string(n) }

var total counter

func methodValues() {
	p := &counter{}
	each([]int{1, 2}, func(k int) int { return p.add(k) }) // want `use p.add \(methodref/method-value\)`

	// The address of a variable stays the same whatever is assigned to it.
	var v counter
	add := func(k int) int { return v.add(k) } // want `use v.add`
	v = counter{10}
	fmt.Println(add(1))
	each([]int{1}, func(k int) int { return total.add(k) }) // want `use total.add`

	fixed := counter{3}
	fixed.n++
	each([]int{1}, func(k int) int { return fixed.plus(k) }) // want `use fixed.plus`

	g := &gauge{}
	g.mu.Lock()
	defer func() { g.mu.Unlock() }()                    // want `use g.mu.Unlock`
	each([]int{1}, func(k int) int { return g.add(k) }) // want `use g.add`

	var s fmt.Stringer = name("s")
	text := func() string { return s.String() } // want `use s.String`
	fmt.Println(text())
}

func methodExpressions(all []fmt.Stringer) {
	fmt.Println(slices.IndexFunc([]*counter{{0}, {1}}, func(c *counter) bool { return c.positive() })) // want `use \(\*counter\).positive \(methodref/method-expression\)`
	each([]name{"a"}, func(n name) string { return n.String() })                                       // want `use name.String`
	each([]*gauge{{}}, func(g *gauge) bool { return g.positive() })                                    // want `use \(\*gauge\).positive`
	each(all, func(s fmt.Stringer) string { return s.String() })                                       // want `use fmt.Stringer.String`
	plus := func(c *counter, k int) int { return c.plus(k) }                                           // want `use \(\*counter\).plus`
	fmt.Println(plus(&counter{1}, 2))
}
