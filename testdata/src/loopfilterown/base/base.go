// Package base is imported by the pipeline, and so cannot import it.
package base

const Version = 1

func Negated(ns []int) []int {
	out := make([]int, len(ns))
	for i, n := range ns { // declined `an import would form a cycle`
		out[i] = -n
	}
	return out
}
