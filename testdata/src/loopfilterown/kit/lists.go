// Package lists is a project's own helpers. Its name does not follow from its path.
package lists

import "example.com/own/base"

// Filter reuses its input, so no fix may call it.
func Filter[T any](all []T, keep func(T) bool) []T {
	kept := all[:0]
	for _, v := range all {
		if keep(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

func Keep[T comparable](all []T, wanted func(T) bool) (kept []T) {
	for _, v := range all {
		if wanted(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

func Convert[T, U any](all []T, f func(T) U) []U {
	out := make([]U, len(all))
	for i, v := range all {
		out[i] = f(v)
	}
	return out
}

func Total[N ~int | ~float64](all []N) N {
	var total N
	for _, n := range all {
		total += n
	}
	return total
}

func Version() int { return base.Version }
