// Package seq filters, maps and reduces slices and maps.
//
//	names := seq.Map(users, User.Name)
//	admins := seq.Filter(users, User.IsAdmin)
//	mails := seq.FilterMap(users, User.IsAdmin, User.Mail)
//
// Each function is the plain loop that its name suggests. It visits the
// elements in order, calls its function arguments at most once for each, and
// finishes with one element before it reads the next.
//
// [Map], [MapIndexed] and [MapEntries] know the length of their result, allocate
// it once and never return nil. The other functions that build a slice append to
// a nil one, and so return nil if there is nothing to put in it.
//
// The type func(func(E) bool) is iter.Seq[E], and either can be used for the
// other. It is spelt out so that the package, which imports nothing, builds with
// Go 1.18 and later.
package seq

// Most loops below pass s[i] where e would do. For a struct too large for
// registers, that saves a copy, which can be most of the time of the loop.

// Number is the constraint for the types that can be summed.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 |
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr |
		~float32 | ~float64 | ~complex64 | ~complex128
}

// Filter returns a new slice of the elements of s for which keep returns true,
// or nil if there are none.
func Filter[S ~[]E, E any](s S, keep func(E) bool) S {
	var out S
	for i, e := range s {
		if keep(s[i]) {
			out = append(out, e)
		}
	}
	return out
}

// Map returns a new slice of f(e) for each element e of s. It is never nil.
func Map[E, R any](s []E, f func(E) R) []R {
	out := make([]R, len(s))
	for i := range s {
		out[i] = f(s[i])
	}
	return out
}

// MapOrNil is like [Map], but returns nil if s is empty, as a loop that appends
// to a nil slice does.
func MapOrNil[E, R any](s []E, f func(E) R) []R {
	var out []R
	for i := range s {
		out = append(out, f(s[i]))
	}
	return out
}

// MapIndexed is like [Map], but passes f the index too.
func MapIndexed[E, R any](s []E, f func(int, E) R) []R {
	out := make([]R, len(s))
	for i := range s {
		out[i] = f(i, s[i])
	}
	return out
}

// MapInPlace replaces each element e of s by f(e).
func MapInPlace[E any](s []E, f func(E) E) {
	for i := range s {
		s[i] = f(s[i])
	}
}

// MapEntries returns a new slice of f(k, v) for each entry of m, in no
// particular order. It is never nil.
func MapEntries[K comparable, V, R any](m map[K]V, f func(K, V) R) []R {
	out := make([]R, 0, len(m))
	for k, v := range m {
		out = append(out, f(k, v))
	}
	return out
}

// FilterMap returns a new slice of f(e) for each element e of s for which keep
// returns true, or nil if there are none.
func FilterMap[E, R any](s []E, keep func(E) bool, f func(E) R) []R {
	var out []R
	for _, e := range s {
		if keep(e) {
			out = append(out, f(e))
		}
	}
	return out
}

// FlatMap returns a new slice that joins f(e) for each element e of s, or nil
// if all of them are empty.
func FlatMap[E, R any](s []E, f func(E) []R) []R {
	var out []R
	for i := range s {
		out = append(out, f(s[i])...)
	}
	return out
}

// Find returns the first element of s for which match returns true, or the zero
// value and false if there is none.
func Find[E any](s []E, match func(E) bool) (E, bool) {
	for i, e := range s {
		if match(s[i]) {
			return e, true
		}
	}
	var zero E
	return zero, false
}

// Count returns the number of elements of s for which match returns true.
func Count[E any](s []E, match func(E) bool) int {
	n := 0
	for i := range s {
		if match(s[i]) {
			n++
		}
	}
	return n
}

// Sum adds up the elements of s, from zero and from left to right.
func Sum[N Number](s []N) N {
	var sum N
	for _, n := range s {
		sum += n
	}
	return sum
}

// SumFunc adds up f(e) for each element e of s, as [Sum] does.
func SumFunc[E any, N Number](s []E, f func(E) N) N {
	var sum N
	for i := range s {
		sum += f(s[i])
	}
	return sum
}

// Where returns an iterator over the elements of s for which keep returns true.
func Where[E any](s []E, keep func(E) bool) func(func(E) bool) {
	return func(yield func(E) bool) {
		for i, e := range s {
			if keep(s[i]) && !yield(e) {
				return
			}
		}
	}
}
