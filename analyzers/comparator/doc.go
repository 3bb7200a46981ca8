// Package comparator defines an Analyzer that replaces sorter types and less
// functions by comparison functions.
//
// It rewrites
//
//	type byAge []person
//
//	func (s byAge) Len() int           { return len(s) }
//	func (s byAge) Less(i, j int) bool { return s[i].age < s[j].age }
//	func (s byAge) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
//
//	sort.Sort(byAge(people))
//
// as
//
//	slices.SortFunc(people, func(a, b person) int { return cmp.Compare(a.age, b.age) })
//
// Packages sort and slices run the same algorithms, and slices asks of a
// comparison only whether it is negative. So the order is the same, ties
// included, if the comparison is negative exactly when less was true. The
// analyzer leaves a sort alone if it cannot write such a comparison plainly, or
// if the elements are too large to pass by value.
package comparator
