package fixed

import (
	"fmt"
	"sort"
)

// The declaration of the func type is wider than that of the method was.
type greetingComposer interface { // want `greetingComposer has one method`
	do(salutation, firstName, familyName string, timesSeenBefore int, isFormal bool) (text string)
}

type terseComposer struct{}

func (terseComposer) do(_, name, _ string, _ int, _ bool) string { return name }

type rankedComposer struct {
	rank    int
	compose greetingComposer
}

// sort.Slice takes the holders as an any, and only swaps them.
func composeGreetings() {
	all := []rankedComposer{{1, terseComposer{}}}
	swapped := func(i, j int) bool { return all[i].rank < all[j].rank }
	sort.Slice(all, swapped)
	fmt.Println(all[0].compose.do("Dear", "Ada", "King", 0, true))
}
