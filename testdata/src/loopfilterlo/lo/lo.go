// Package lo stands in for samber/lo, so that the tests need no download. It has
// the traits that the fixes must mind: callbacks take an index, results are
// never nil, Filter and Find read an element again after testing it, MapToSlice
// looks each value up by its key, and there is no Sum.
package lo

import "github.com/samber/lo/internal/constraints"

func Filter[E any, S ~[]E](s S, keep func(E, int) bool) S {
	kept := make(S, 0, len(s))
	for n := range s {
		if !keep(s[n], n) {
			continue
		}
		kept = append(kept, s[n])
	}
	return kept
}

func Map[E, R any](s []E, f func(E, int) R) []R {
	all := make([]R, len(s))
	for n := 0; n < len(s); n++ {
		all[n] = f(s[n], n)
	}
	return all
}

func FlatMap[E, R any](s []E, f func(E, int) []R) []R {
	all := []R{}
	for n, e := range s {
		some := f(e, n)
		all = append(all, some...)
	}
	return all
}

func MapToSlice[K comparable, V, R any](m map[K]V, f func(K, V) R) []R {
	all := []R{}
	for k := range m {
		all = append(all, f(k, m[k]))
	}
	return all
}

func Find[E any](s []E, match func(E) bool) (first E, found bool) {
	for n := range s {
		if match(s[n]) {
			return s[n], true
		}
	}
	return
}

func CountBy[E any](s []E, match func(E) bool) (n int) {
	for _, e := range s {
		if match(e) {
			n += 1
		}
	}
	return
}

func SumBy[E any, N constraints.Number](s []E, f func(E) N) (total N) {
	for _, e := range s {
		total += f(e)
	}
	return total
}
