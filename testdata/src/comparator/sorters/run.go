package sorters

import (
	"fmt"
	"sort"
)

func books() (all []book) {
	for i := range 30 {
		all = append(all, book{"aAbbBB"[i%5:], 1995 + i*7%9})
	}
	return all
}

func distinctYears(all []book) []int {
	seen := map[int]bool{}
	list := make(years, 0, len(all))
	for _, b := range all {
		if !seen[b.year] {
			seen[b.year] = true
			list = append(list, b.year)
		}
	}
	sort.Sort(list)
	return list[1:]
}

func Run() {
	all := books()
	sort.Sort(byYear(all))
	fmt.Println(all, sort.IsSorted(byTitle(all)))
	sort.Stable(byTitle(all))
	fmt.Println(all)
	sort.Sort(sort.Reverse(byTitle(all)))
	fmt.Println(all, distinctYears(all))

	loans := map[string]int{"BB": 3, "bBB": 1}
	order := &byLoans{books: all, loans: loans}
	sort.Sort(order)
	fmt.Println(all)
	sort.Stable(sort.Reverse(byLength{all}))
	fmt.Println(all)
	year := all[0].year
	sort.Sort(nearest{all, year})
	fmt.Println(all)
	town := &library{"town", all}
	sort.Sort(sort.Reverse(modernFirst(*town)))
	fmt.Println(town)
}
