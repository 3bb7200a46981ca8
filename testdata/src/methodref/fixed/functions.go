package fixed

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"example.com/methodref/dep"
)

func double(n int) int { return 2 * n }

func halves(n int) (int, int) { return n / 2, n - n/2 }

func hello() { fmt.Println("hello") }

func zero[T any]() (z T) { return z }

func each[T, R any](all []T, f func(T) R) {
	for _, v := range all {
		fmt.Println(f(v))
	}
}

var shout = func(s string) string { return strings.ToUpper(s) } // want `use strings.ToUpper \(methodref/function\)`

func functions() {
	fmt.Println(strings.FieldsFunc("a b", func(r rune) bool { return unicode.IsSpace(r) })) // want `use unicode.IsSpace`
	each([]int{1, 2}, func(n int) int {                                                     // want `use double`
		// Twice as many.
		return double(n)
	})
	split := []func(int) (int, int){func(n int) (a, b int) { return halves(n) }} // want `use halves`
	join := func(parts ...string) string { return path.Join(parts...) }          // want `use path.Join`
	fmt.Println(split[0](5))
	fmt.Println(join("a", "b"), shout("c"))
	defer func() { hello() }() // want `use hello`
}

func generics() {
	all := []int{3, 1, 2}
	slices.SortFunc(all, func(a, b int) int { return cmp.Compare(a, b) }) // want `use cmp.Compare \(`
	order := func(a, b string) int { return cmp.Compare(a, b) }           // want `use cmp.Compare\[string\]`
	table := []func(a, b int) bool{
		func(a, b int) bool { return cmp.Less(a, b) }, // want `use cmp.Less\[int\]`
	}
	none := func() int { return zero[int]() } // want `use zero\[int\]`
	fmt.Println(all, order("a", "b"), table[0](1, 2), none())
}

// What is only called may be nil, and cannot be deferred.
func onlyCalled(keep func(int) bool) {
	fmt.Println(slices.IndexFunc(zero[[]int](), func(n int) bool { return keep(n) })) // want `use keep`
	each([]int{1}, func(n int) bool { return dep.Odd(n) })                            // want `use dep.Odd`
}

func variables() func(int) int {
	step := 1
	next := func(n int) int { return n + step }
	step = 5
	return func(n int) int { return next(n) } // want `use next`
}

func Run() {
	functions()
	generics()
	onlyCalled(nil)
	fmt.Println(variables()(1))
	methodValues()
	methodExpressions([]fmt.Stringer{name("x")})
}
