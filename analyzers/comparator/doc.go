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
// The order stays the same, ties included. The analyzer leaves a sort alone if it
// cannot write the comparison plainly, or if the elements are too large to pass by value.
package comparator
