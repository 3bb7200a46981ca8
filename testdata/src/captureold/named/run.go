package named

import "fmt"

// Run counts the names that the goroutines see.
func Run() {
	names, seen := make(chan string, 3), make(chan string)
	names <- "a"
	names <- "b"
	names <- "c"
	close(names)
	goroutineForEachValue(names, func(name string) { seen <- name })
	counts := map[string]int{}
	for i := 0; i < cap(names); i++ {
		counts[<-seen]++
	}
	fmt.Println(counts)
}
