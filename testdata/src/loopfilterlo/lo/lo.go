// Package lo stands in for samber/lo, so that the tests need no download. It has
// the traits that the fixes must mind: callbacks take an index, results are
// never nil, and Filter and Find read an element again after testing it.
package lo

type number interface {
	~int | ~int8 | ~int64 | ~uint8 | ~float64
}

func Filter[E any, S ~[]E](s S, keep func(E, int) bool) S {
	return FilterMap(s, func(e E, i int) (E, bool) {
		ok := keep(e, i)
		return s[i], ok
	})
}

func Map[E, R any](s []E, f func(E, int) R) []R {
	return FlatMap(s, func(e E, i int) []R { return []R{f(e, i)} })
}

func FilterMap[E, R any](s []E, f func(E, int) (R, bool)) []R {
	return FlatMap(s, func(e E, i int) []R {
		if r, ok := f(e, i); ok {
			return []R{r}
		}
		return nil
	})
}

func FlatMap[E, R any](s []E, f func(E, int) []R) []R {
	all := []R{}
	for i, e := range s {
		all = append(all, f(e, i)...)
	}
	return all
}

func MapToSlice[K comparable, V, R any](m map[K]V, f func(K, V) R) []R {
	all := []R{}
	for k, v := range m {
		all = append(all, f(k, v))
	}
	return all
}

func Find[E any](s []E, match func(E) bool) (first E, found bool) {
	for i := 0; i < len(s) && !found; i++ {
		if found = match(s[i]); found {
			first = s[i]
		}
	}
	return first, found
}

func CountBy[E any](s []E, match func(E) bool) int {
	return len(Filter(s, func(e E, _ int) bool { return match(e) }))
}

func Sum[N number](s []N) N { return SumBy(s, func(n N) N { return n }) }

func SumBy[E any, N number](s []E, f func(E) N) (total N) {
	for _, e := range s {
		total += f(e)
	}
	return total
}
