// Package seq filters, maps and groups slices.
//
// Each function is the plain loop that its name suggests. It visits the
// elements in order, calls its function arguments at most once for each, and
// finishes with one element before it reads the next.
//
// A function that builds a slice may have several forms, one for each way in
// which such a loop starts:
//
//	var out []E                    // Filter, MapOrNil
//	out := []E{}                   // FilterOrEmpty, Map
//	out := make([]E, 0, len(s))    // FilterPresized, Map
package seq

// `funclint init` copies these functions one by one, so each has to stand alone.
// Run `go generate ./internal/proof/helper` after a change.
//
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

// FilterOrEmpty returns a new slice of the elements of s for which keep returns
// true. It is never nil.
func FilterOrEmpty[S ~[]E, E any](s S, keep func(E) bool) S {
	out := S{}
	for i, e := range s {
		if keep(s[i]) {
			out = append(out, e)
		}
	}
	return out
}

// FilterPresized returns a new slice of the elements of s for which keep
// returns true. It has room for all of s, and is never nil.
func FilterPresized[S ~[]E, E any](s S, keep func(E) bool) S {
	out := make(S, 0, len(s))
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

// MapOrNil returns a new slice of f(e) for each element e of s, or nil if s is
// empty.
func MapOrNil[E, R any](s []E, f func(E) R) []R {
	var out []R
	for i := range s {
		out = append(out, f(s[i]))
	}
	return out
}

// MapIndexed returns a new slice of f(i, s[i]) for each index i of s. It is
// never nil.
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

// MapEntriesOrNil returns a new slice of f(k, v) for each entry of m, in no
// particular order, or nil if m is empty.
func MapEntriesOrNil[K comparable, V, R any](m map[K]V, f func(K, V) R) []R {
	var out []R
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

// FilterMapOrEmpty returns a new slice of f(e) for each element e of s for
// which keep returns true. It is never nil.
func FilterMapOrEmpty[E, R any](s []E, keep func(E) bool, f func(E) R) []R {
	out := []R{}
	for _, e := range s {
		if keep(e) {
			out = append(out, f(e))
		}
	}
	return out
}

// FilterMapPresized returns a new slice of f(e) for each element e of s for
// which keep returns true. It has room for all of s, and is never nil.
func FilterMapPresized[E, R any](s []E, keep func(E) bool, f func(E) R) []R {
	out := make([]R, 0, len(s))
	for _, e := range s {
		if keep(e) {
			out = append(out, f(e))
		}
	}
	return out
}

// Choose calls f on each element of s and returns a new slice of the values
// that came with true, or nil if there are none.
func Choose[E, R any](s []E, f func(E) (R, bool)) []R {
	var out []R
	for i := range s {
		if r, ok := f(s[i]); ok {
			out = append(out, r)
		}
	}
	return out
}

// ChooseOrEmpty calls f on each element of s and returns a new slice of the
// values that came with true. It is never nil.
func ChooseOrEmpty[E, R any](s []E, f func(E) (R, bool)) []R {
	out := []R{}
	for i := range s {
		if r, ok := f(s[i]); ok {
			out = append(out, r)
		}
	}
	return out
}

// ChoosePresized calls f on each element of s and returns a new slice of the
// values that came with true. It has room for all of s, and is never nil.
func ChoosePresized[E, R any](s []E, f func(E) (R, bool)) []R {
	out := make([]R, 0, len(s))
	for i := range s {
		if r, ok := f(s[i]); ok {
			out = append(out, r)
		}
	}
	return out
}

// FlatMap calls f on each element of s and returns a new slice of all the
// values that it gave, or nil if there are none.
func FlatMap[E, R any](s []E, f func(E) []R) []R {
	var out []R
	for i := range s {
		out = append(out, f(s[i])...)
	}
	return out
}

// FlatMapOrEmpty calls f on each element of s and returns a new slice of all
// the values that it gave. It is never nil.
func FlatMapOrEmpty[E, R any](s []E, f func(E) []R) []R {
	out := []R{}
	for i := range s {
		out = append(out, f(s[i])...)
	}
	return out
}

// Distinct returns a new slice of the elements of s that equal no earlier one,
// or nil if there are none.
func Distinct[S ~[]E, E comparable](s S) S {
	seen := map[E]struct{}{}
	var out S
	for _, e := range s {
		if _, ok := seen[e]; !ok {
			seen[e] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// DistinctOrEmpty returns a new slice of the elements of s that equal no
// earlier one. It is never nil.
func DistinctOrEmpty[S ~[]E, E comparable](s S) S {
	seen := map[E]struct{}{}
	out := S{}
	for _, e := range s {
		if _, ok := seen[e]; !ok {
			seen[e] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// DistinctPresized returns a new slice of the elements of s that equal no
// earlier one. It has room for all of s, and is never nil.
func DistinctPresized[S ~[]E, E comparable](s S) S {
	seen := make(map[E]struct{}, len(s))
	out := make(S, 0, len(s))
	for _, e := range s {
		if _, ok := seen[e]; !ok {
			seen[e] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// DistinctBy returns a new slice of the elements of s whose key no earlier one
// has, or nil if there are none.
func DistinctBy[S ~[]E, E any, K comparable](s S, key func(E) K) S {
	seen := map[K]struct{}{}
	var out S
	for _, e := range s {
		k := key(e)
		if _, ok := seen[k]; !ok {
			seen[k] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// DistinctByOrEmpty returns a new slice of the elements of s whose key no
// earlier one has. It is never nil.
func DistinctByOrEmpty[S ~[]E, E any, K comparable](s S, key func(E) K) S {
	seen := map[K]struct{}{}
	out := S{}
	for _, e := range s {
		k := key(e)
		if _, ok := seen[k]; !ok {
			seen[k] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// DistinctByPresized returns a new slice of the elements of s whose key no
// earlier one has. It has room for all of s, and is never nil.
func DistinctByPresized[S ~[]E, E any, K comparable](s S, key func(E) K) S {
	seen := make(map[K]struct{}, len(s))
	out := make(S, 0, len(s))
	for _, e := range s {
		k := key(e)
		if _, ok := seen[k]; !ok {
			seen[k] = struct{}{}
			out = append(out, e)
		}
	}
	return out
}

// Partition returns new slices of the elements of s for which match returns
// true, and of the others. One with no elements is nil.
func Partition[S ~[]E, E any](s S, match func(E) bool) (matching, others S) {
	for i, e := range s {
		if match(s[i]) {
			matching = append(matching, e)
		} else {
			others = append(others, e)
		}
	}
	return matching, others
}

// PartitionOrEmpty returns new slices of the elements of s for which match
// returns true, and of the others. Neither is nil.
func PartitionOrEmpty[S ~[]E, E any](s S, match func(E) bool) (matching, others S) {
	matching, others = S{}, S{}
	for i, e := range s {
		if match(s[i]) {
			matching = append(matching, e)
		} else {
			others = append(others, e)
		}
	}
	return matching, others
}

// Set returns a new map whose keys are the elements of s.
func Set[E comparable](s []E) map[E]struct{} {
	set := make(map[E]struct{}, len(s))
	for _, e := range s {
		set[e] = struct{}{}
	}
	return set
}

// SetBy returns a new map whose keys are key(e) for each element e of s.
func SetBy[E any, K comparable](s []E, key func(E) K) map[K]struct{} {
	set := make(map[K]struct{}, len(s))
	for i := range s {
		set[key(s[i])] = struct{}{}
	}
	return set
}

// BoolSet returns a new map from each element of s to true.
func BoolSet[E comparable](s []E) map[E]bool {
	set := make(map[E]bool, len(s))
	for _, e := range s {
		set[e] = true
	}
	return set
}

// BoolSetBy returns a new map from key(e) to true for each element e of s.
func BoolSetBy[E any, K comparable](s []E, key func(E) K) map[K]bool {
	set := make(map[K]bool, len(s))
	for i := range s {
		set[key(s[i])] = true
	}
	return set
}

// KeyBy returns a new map from key(e) to e for each element e of s. Of elements
// with the same key, it keeps the last.
func KeyBy[E any, K comparable](s []E, key func(E) K) map[K]E {
	m := make(map[K]E, len(s))
	for _, e := range s {
		m[key(e)] = e
	}
	return m
}

// ToMap returns a new map of the key and value that entry gives for each element
// of s. Of values with the same key, it keeps the last.
func ToMap[E any, K comparable, V any](s []E, entry func(E) (K, V)) map[K]V {
	m := make(map[K]V, len(s))
	for i := range s {
		k, v := entry(s[i])
		m[k] = v
	}
	return m
}

// GroupBy returns a new map from each key to the elements of s that have it, in
// their order.
func GroupBy[E any, K comparable](s []E, key func(E) K) map[K][]E {
	groups := map[K][]E{}
	for _, e := range s {
		k := key(e)
		groups[k] = append(groups[k], e)
	}
	return groups
}

// GroupValues calls entry on each element of s, and returns a new map from each
// key to the values that came with it, in their order.
func GroupValues[E any, K comparable, V any](s []E, entry func(E) (K, V)) map[K][]V {
	groups := map[K][]V{}
	for i := range s {
		k, v := entry(s[i])
		groups[k] = append(groups[k], v)
	}
	return groups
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

// FindOrZero returns the first element of s for which match returns true. If
// there is none it returns the zero value, which for a pointer is nil.
func FindOrZero[E any](s []E, match func(E) bool) E {
	for i, e := range s {
		if match(s[i]) {
			return e
		}
	}
	var zero E
	return zero
}

// All reports whether match returns true for every element of s. It stops at the
// first for which it does not.
func All[E any](s []E, match func(E) bool) bool {
	for i := range s {
		if !match(s[i]) {
			return false
		}
	}
	return true
}

// None reports whether match returns true for no element of s. It stops at the
// first for which it does.
func None[E any](s []E, match func(E) bool) bool {
	for i := range s {
		if match(s[i]) {
			return false
		}
	}
	return true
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

// SumFunc adds up f(e) for each element e of s.
func SumFunc[E any, N Number](s []E, f func(E) N) N {
	var sum N
	for i := range s {
		sum += f(s[i])
	}
	return sum
}

// SumIf adds up f(e) for each element e of s for which keep returns true.
func SumIf[E any, N Number](s []E, keep func(E) bool, f func(E) N) N {
	var sum N
	for i, e := range s {
		if keep(s[i]) {
			sum += f(e)
		}
	}
	return sum
}

// Where returns an iter.Seq[E] of the elements of s for which keep returns true.
// The type is spelt out so that the package builds with Go 1.18.
func Where[E any](s []E, keep func(E) bool) func(func(E) bool) {
	return func(yield func(E) bool) {
		for i, e := range s {
			if keep(s[i]) && !yield(e) {
				return
			}
		}
	}
}
