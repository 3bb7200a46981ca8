// Project has something for every analyzer, and for every trap that a host sets.
package main

import (
	"fmt"

	"example.com/project/ops"
)

func main() {
	leases := map[string]int{"a": 1, "b": 9}
	expire(leases, 5)
	groups := map[string][]int{"a": {1, -1}, "b": {-2}}
	prune(groups)
	people := []person{{"b", 30}, {"a", 40}}
	sortBoth(people, people[:1])
	fmt.Println(leases, groups, people, adults(people), words("a b"), ops.Total(), names(people))
}
