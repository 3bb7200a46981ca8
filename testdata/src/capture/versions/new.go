package versions

import "fmt"

func Run() {
	fs := old()
	var ps []*int
	for _, n := range []int{3, 4} {
		fs = append(fs, func() int { return n })
		ps = append(ps, &n)
	}
	for i := 5; i < 7; i++ {
		fs = append(fs, func() int { return i })
	}
	for _, f := range fs {
		fmt.Print(f(), " ")
	}
	fmt.Println(*ps[0])
}
