package rows

import "fmt"

func Run() {
	for _, s := range append(mixed, alike...) {
		fmt.Println(s.name, s.do("Go"))
	}
	fmt.Println(plain["upper"]("Go"))
}
