// Package builds has sorts that mean something else under the tag extra.
package builds

import "sort"

type box struct {
	n    int
	size size
}

func Sorts(s []box) {
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if reversed {
			return s[i].n > s[j].n
		}
		return s[i].n < s[j].n
	})
	sort.Slice(s, func(i, j int) bool { return s[i].n*weight < s[j].n*2 }) // declined `not a comparison of keys`
	sort.Slice(s, func(i, j int) bool { return s[i].size < s[j].size })    // want `unsafe fix: another build may give`
}
