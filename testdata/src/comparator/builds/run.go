//go:build !extra

package builds

import "fmt"

func Run() {
	boxes := []box{{3, "b"}, {1, "c"}, {2, "a"}, {4, "a"}}
	Sorts(boxes)
	fmt.Println(boxes)
}
