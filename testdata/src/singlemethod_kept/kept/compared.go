package kept

import (
	"fmt"
	"slices"
)

type equal struct{} // declined `not comparable: the value is compared at`

func (equal) Act() {}

type switched struct{} // declined `compared by a switch`

func (switched) Act() {}

type keyed struct{} // declined `used as a map key`

func (keyed) Act() {}

type searched struct{} // declined `compared by Index`

func (searched) Act() {}

type inField struct{} // declined `not comparable`

func (inField) Act() {}

type returned struct{} // declined `not comparable`

func (returned) Act() {}

type stacked struct{} // declined `not comparable`

func (stacked) Act() {}

type stack[T any] struct{ items []T }

func (s *stack[T]) push(v T) { s.items = append(s.items, v) }

func (s *stack[E]) repeats() bool { return any(s.items[0]) == any(s.items[1]) }

type pair struct{ action Action }

func identity[T any](v T) (same T) {
	same = v
	return
}

func comparisons() {
	var a, b Action = equal{}, switched{}
	fmt.Println(a == Action(Exported{}))
	switch b {
	case Exported{}:
	}
	seen := map[Action]bool{keyed{}: true}
	fmt.Println(len(seen), slices.Index([]Action{nil}, Action(searched{})))
	var twice stack[interface{ Act() }]
	twice.push(stacked{})
	twice.push(stacked{})
	fmt.Println(twice.repeats())
	p, q := pair{inField{}}, pair{}
	fmt.Println(p == q, identity[Action](returned{}) == a)
}
