package seq

// `funclint init` does not copy the functions in this file. The Append forms let the caller choose
// the start of the result. Those whose names end in Seq take an iterator, and any
// that return one run nothing until it is ranged over.

// AppendFilter appends to dst the elements of s for which keep returns true,
// and returns the extended slice. With s[:0] as dst it filters in place.
func AppendFilter[E any](dst, s []E, keep func(E) bool) []E {
	for i, e := range s {
		if keep(s[i]) {
			dst = append(dst, e)
		}
	}
	return dst
}

// AppendMap appends to dst f(e) for each element e of s, and returns the
// extended slice. With a nil dst, the result is nil if s is empty.
func AppendMap[E, R any](dst []R, s []E, f func(E) R) []R {
	for i := range s {
		dst = append(dst, f(s[i]))
	}
	return dst
}

// AppendMapIndexed is like [AppendMap], but passes f the index in s too.
func AppendMapIndexed[E, R any](dst []R, s []E, f func(int, E) R) []R {
	for i := range s {
		dst = append(dst, f(i, s[i]))
	}
	return dst
}

// AppendFilterMap appends to dst what [FilterMap] would return, and returns the
// extended slice.
func AppendFilterMap[E, R any](dst []R, s []E, keep func(E) bool, f func(E) R) []R {
	for _, e := range s {
		if keep(e) {
			dst = append(dst, f(e))
		}
	}
	return dst
}

// AppendChoose appends to dst what [Choose] would return, and returns the
// extended slice.
func AppendChoose[E, R any](dst []R, s []E, f func(E) (R, bool)) []R {
	for i := range s {
		if r, ok := f(s[i]); ok {
			dst = append(dst, r)
		}
	}
	return dst
}

// AppendFlatMap appends to dst what [FlatMap] would return, and returns the
// extended slice.
func AppendFlatMap[E, R any](dst []R, s []E, f func(E) []R) []R {
	for i := range s {
		dst = append(dst, f(s[i])...)
	}
	return dst
}

// AppendMapEntries appends to dst what [MapEntries] would return, and returns
// the extended slice. With a nil dst, the result is nil if m is empty.
func AppendMapEntries[K comparable, V, R any](dst []R, m map[K]V, f func(K, V) R) []R {
	for k, v := range m {
		dst = append(dst, f(k, v))
	}
	return dst
}

// ChooseEntries calls f on each entry of m, in no particular order, and returns
// a new slice of the values that came with true, or nil if there are none.
func ChooseEntries[K comparable, V, R any](m map[K]V, f func(K, V) (R, bool)) []R {
	var out []R
	for k, v := range m {
		if r, ok := f(k, v); ok {
			out = append(out, r)
		}
	}
	return out
}

// AppendChooseEntries appends to dst what [ChooseEntries] would return, and
// returns the extended slice.
func AppendChooseEntries[K comparable, V, R any](dst []R, m map[K]V, f func(K, V) (R, bool)) []R {
	for k, v := range m {
		if r, ok := f(k, v); ok {
			dst = append(dst, r)
		}
	}
	return dst
}

// Reduce sets acc to f(acc, e) for each element e of s, and returns it.
func Reduce[E, A any](s []E, acc A, f func(A, E) A) A {
	for i := range s {
		acc = f(acc, s[i])
	}
	return acc
}

// FilterSeq returns an iterator over the values of src for which keep returns
// true.
func FilterSeq[E any](src func(func(E) bool), keep func(E) bool) func(func(E) bool) {
	return func(yield func(E) bool) {
		src(func(e E) bool { return !keep(e) || yield(e) })
	}
}

// MapSeq returns an iterator over f(e) for each value e of src.
func MapSeq[E, R any](src func(func(E) bool), f func(E) R) func(func(R) bool) {
	return func(yield func(R) bool) {
		src(func(e E) bool { return yield(f(e)) })
	}
}

// ChooseSeq returns an iterator that calls f on each value of src and yields
// the values that came with true.
func ChooseSeq[E, R any](src func(func(E) bool), f func(E) (R, bool)) func(func(R) bool) {
	return func(yield func(R) bool) {
		src(func(e E) bool {
			r, ok := f(e)
			return !ok || yield(r)
		})
	}
}

// FlatMapSeq returns an iterator over the elements of f(e) for each value e of
// src.
func FlatMapSeq[E, R any](src func(func(E) bool), f func(E) []R) func(func(R) bool) {
	return func(yield func(R) bool) {
		src(func(e E) bool {
			for _, r := range f(e) {
				if !yield(r) {
					return false
				}
			}
			return true
		})
	}
}

// FindSeq returns the first value of src for which match returns true, and
// stops src there. If there is none it returns the zero value and false.
func FindSeq[E any](src func(func(E) bool), match func(E) bool) (first E, found bool) {
	src(func(e E) bool {
		if found {
			panic("seq: iterator went on after it was told to stop")
		}
		if match(e) {
			first, found = e, true
		}
		return !found
	})
	return first, found
}

// ContainsSeq reports whether match returns true for a value of src, and stops
// src at the first for which it does.
func ContainsSeq[E any](src func(func(E) bool), match func(E) bool) bool {
	_, found := FindSeq(src, match)
	return found
}

// CountSeq returns the number of values of src for which match returns true.
func CountSeq[E any](src func(func(E) bool), match func(E) bool) int {
	n := 0
	src(func(e E) bool {
		if match(e) {
			n++
		}
		return true
	})
	return n
}

// SumSeq adds up the values of src, as [Sum] does.
func SumSeq[N Number](src func(func(N) bool)) N {
	var sum N
	src(func(n N) bool {
		sum += n
		return true
	})
	return sum
}

// ReduceSeq sets acc to f(acc, e) for each value e of src, and returns it.
func ReduceSeq[E, A any](src func(func(E) bool), acc A, f func(A, E) A) A {
	src(func(e E) bool {
		acc = f(acc, e)
		return true
	})
	return acc
}
