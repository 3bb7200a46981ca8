// Package go120 cannot use package slices.
package go120

import "sort"

type descending []int

func (s descending) Len() int           { return len(s) }
func (s descending) Less(i, j int) bool { return s[i] > s[j] }
func (s descending) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func Sort(s []int) {
	sort.Sort(descending(s))
	sort.Slice(s, func(i, j int) bool { return s[i] > s[j] })
}
