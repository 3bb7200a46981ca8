package kept

import "fmt"

// Two are not enough, and the third prints something else.

func showOdd(ns []int) {
	for _, n := range ns {
		if n%2 != 0 {
			fmt.Println("number", n)
		}
	}
}

func showEven(ns []int) {
	for _, n := range ns {
		if n%2 == 0 {
			fmt.Println("number", n)
		}
	}
}

func showLarge(ns []int) {
	for _, n := range ns {
		if n > 9 {
			fmt.Println("large", n)
		}
	}
}

// The loop changes a parameter that the conditions read.

func risingFrom(ns []int, limit int) { // declined `the condition needs the variable itself, not a copy`
	for _, n := range ns {
		if n > limit {
			limit = n
			fmt.Println(limit)
		}
	}
}

func fallingFrom(ns []int, limit int) {
	for _, n := range ns {
		if n < limit {
			limit = n
			fmt.Println(limit)
		}
	}
}

func changesFrom(ns []int, limit int) {
	for _, n := range ns {
		if n != limit {
			limit = n
			fmt.Println(limit)
		}
	}
}

// A recover works only in the function that is deferred.

func rescueA(names []string) { // declined `it depends on its caller`
	for _, name := range names {
		if name == "a" {
			fmt.Println(name, recover())
		}
	}
}

func rescueB(names []string) {
	for _, name := range names {
		if name == "b" {
			fmt.Println(name, recover())
		}
	}
}

func rescueC(names []string) {
	for _, name := range names {
		if name == "c" {
			fmt.Println(name, recover())
		}
	}
}

// The first condition compares the variable's address, which a copy does not have.

type seat struct{ row int }

func (s *seat) is(other *seat) bool { return s == other }

func markSame(seats []seat) { // declined `the condition needs the variable itself, not a copy`
	for _, s := range seats {
		p := &s
		if s.is(p) {
			fmt.Println("marked", p.row)
		}
	}
}

func markFront(seats []seat) {
	for _, s := range seats {
		p := &s
		if s.row < 3 {
			fmt.Println("marked", p.row)
		}
	}
}

func markBack(seats []seat) {
	for _, s := range seats {
		p := &s
		if s.row > 9 {
			fmt.Println("marked", p.row)
		}
	}
}
