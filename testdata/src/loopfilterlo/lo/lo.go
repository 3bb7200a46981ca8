// Package lo stands in for samber/lo, so that the tests need no download. It has
// the traits that the fixes must mind: callbacks take an index, results are
// never nil, Filter and Find read an element again after testing it, MapToSlice
// looks each value up by its key, SliceToMap only calls another
// function, and there is no Sum.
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
	all := make([]R, 0, len(m))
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

func Reject[E any, S ~[]E](s S, drop func(E, int) bool) S {
	kept := S{}
	for n, e := range s {
		if !drop(e, n) {
			kept = append(kept, e)
		}
	}
	return kept
}

func FilterMap[E, R any](s []E, f func(E, int) (R, bool)) []R {
	all := make([]R, 0, len(s))
	for n := range s {
		r, ok := f(s[n], n)
		if ok {
			all = append(all, r)
		}
	}
	return all
}

func FilterReject[E any, S ~[]E](s S, keep func(E, int) bool) (yes, no S) {
	yes = make(S, 0, len(s))
	no = make(S, 0, len(s))
	for n := range s {
		if keep(s[n], n) {
			yes = append(yes, s[n])
			continue
		}
		no = append(no, s[n])
	}
	return
}

func UniqBy[E any, K comparable, S ~[]E](s S, key func(E) K) S {
	seen := map[K]bool{}
	first := make(S, 0, len(s))
	for n := range s {
		if k := key(s[n]); !seen[k] {
			first = append(first, s[n])
			seen[k] = true
		}
	}
	return first
}

func GroupBy[E any, K comparable, S ~[]E](s S, key func(E) K) map[K]S {
	groups := make(map[K]S)
	for n := range s {
		k := key(s[n])
		groups[k] = append(groups[k], s[n])
	}
	return groups
}

func SliceToMap[E any, K comparable, V any](s []E, entry func(E) (K, V)) map[K]V {
	return SliceToMapI(s, func(e E, _ int) (K, V) { return entry(e) })
}

func SliceToMapI[E any, K comparable, V any](s []E, entry func(E, int) (K, V)) map[K]V {
	m := map[K]V{}
	for n, e := range s {
		k, v := entry(e, n)
		m[k] = v
	}
	return m
}

func EveryBy[E any](s []E, match func(E) bool) bool {
	for _, e := range s {
		if match(e) {
			continue
		}
		return false
	}
	return true
}
