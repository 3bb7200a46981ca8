//go:build go1.21

package fields

import "fmt"

type iteration struct{ i int } // want `iteration only`

func (it iteration) Act() { fmt.Println(it.i) }

// Here all iterations share i, so the closure needs a copy.
func sharedLoopVariable() {
	var all []Action
	for i := 0; i < 2; i++ {
		all = append(all, iteration{i})
	}
	all[0].Act()
}
