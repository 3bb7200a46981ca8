package functype

import "fmt"

var operators = map[string]operator{
	"+":     sum{},
	"plus":  sum{},
	"/":     ratio{},
	"hypot": hypotenuse{},
	"gcd":   divisor{},
}

func strategies() {
	for _, name := range []string{"+", "plus", "/", "hypot", "gcd", "?"} {
		if op, ok := operators[name]; ok {
			fmt.Println(name, op.apply(12, 9))
		}
	}
}

type matcher[T any] interface{ match(v T) bool } // want `matcher has one method`

type equalTo[T comparable] struct{ want T }

func (e equalTo[T]) match(v T) bool { return v == e.want }

type inverse[E any] struct{ of matcher[E] }

func (i inverse[E]) match(v E) bool { return !i.of.match(v) }

func not[T any](m matcher[T]) matcher[T] { return inverse[T]{m} }

type even struct{}

func (even) match(n int) bool { return n%2 == 0 }

func matches[T any](v T, m matcher[T]) bool { return m.match(v) }

func generics() {
	fmt.Println(matches("a", not[string](equalTo[string]{"a"})), matches(2, equalTo[int]{2}), matches(3, even{}))
}
