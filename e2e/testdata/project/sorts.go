package main

import "sort"

// sortBoth has two fixes that only together leave sort unused.
func sortBoth(byAge, byName []person) {
	sort.Slice(byAge, func(i, j int) bool { return byAge[i].age > byAge[j].age })
	sort.Slice(byName, func(i, j int) bool { return byName[i].name < byName[j].name })
}
