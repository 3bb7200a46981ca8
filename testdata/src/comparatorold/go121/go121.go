//go:build go1.21

// Package go121 has package slices, but not cmp.Or.
package go121

import (
	"fmt"
	"sort"
)

type point struct{ x, y int }

func Run() {
	s := []point{{2, 1}, {1, 2}, {1, 1}}
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].x != s[j].x {
			return s[i].x < s[j].x
		}
		return s[i].y < s[j].y
	})
	fmt.Println(s)
}
