package builds

import "fmt"

func Run() {
	fmt.Println(anyLimit(), listed(nil, "a"), listed([]string{"a", "b"}, "b"), listed([]string{"a"}, "b"))
}
