package outer

import "fmt"

// The header's variables are shared here too, so they need copies.
func Run() {
	var fs []func() int
	var n int
	for _, n = range []int{4, 5} {
		fs = append(fs, func() int { return n }) // want `later iterations of the loop assign`
	}
	fmt.Println(fs[0](), fs[1]())
}
