package twins

import (
	"fmt"
	"strings"
)

type member struct {
	name string
	age  int
}

type club struct{ members []member }

// The names of the variables differ, and so do the parameters that only the conditions use.

func (c *club) NamesByAge(least int) (names []string) { // want `NamesByAge, NamesByPrefix and NamesByLength are the same loop`
	for _, m := range c.members {
		// Names are shouted.
		if m.age >= least {
			names = append(names, strings.ToUpper(m.name))
		}
	}
	return names
}

func (c *club) NamesByPrefix(prefix string) (found []string) {
	for _, who := range c.members {
		// Names are shouted.
		if strings.HasPrefix(who.name, prefix) {
			found = append(found, strings.ToUpper(who.name))
		}
	}
	return found
}

func (k *club) NamesByLength() (names []string) {
	for _, m := range k.members {
		// Short names only.
		if len(m.name) < 3 {
			names = append(names, strings.ToUpper(m.name))
		}
	}
	return names
}

func greetOdd(ns []int, word string) { // want `greetOdd, greetSmall and greetTens are the same loop`
	defer fmt.Println("done")
	for _, n := range ns {
		if n < 0 {
			continue
		}
		if n%2 == 0 {
			continue
		}
		fmt.Println(word, n)
	}
}

func greetSmall(word string, ns []int) {
	defer fmt.Println("done")
	for _, n := range ns {
		if n < 0 {
			continue
		}
		if n > len(word) {
			continue
		}
		fmt.Println(word, n)
	}
}

func greetTens(ns []int, word string) {
	defer fmt.Println("done")
	for _, n := range ns {
		if n < 0 {
			continue
		}
		if n%10 != 0 {
			continue
		}
		fmt.Println(word, n)
	}
}

func Run() {
	c := club{[]member{{"al", 9}, {"bea", 30}}}
	fmt.Println(c.NamesByAge(18), c.NamesByPrefix("a"), c.NamesByLength())
	ns := []int{-1, 1, 2, 10}
	greetOdd(ns, "hi")
	greetSmall("hi", ns)
	greetTens(ns, "hi")
}
