// Package builds has loops whose types and constants differ from one build to another.
package builds

func anyLimit() bool {
	for _, n := range limits() { // declined `a type differs between builds`
		if n > 1 {
			return true
		}
	}
	return false
}

func listed(names []string, name string) bool {
	for _, n := range names { // want `use slices.Contains`
		if n == name {
			return strict
		}
	}
	return false
}
