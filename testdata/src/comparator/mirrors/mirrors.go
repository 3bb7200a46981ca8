// Package mirrors has less functions that keep their statements.
package mirrors

import (
	"fmt"
	"sort"
	"strings"
	"time"
)

type task struct {
	stage string
	path  []int
	due   time.Time
}

func tasks() (all []task) {
	for i := range 30 {
		due := time.Unix(int64(i%2), 0)
		if i%3 == 0 {
			due = due.UTC()
		}
		all = append(all, task{[]string{"build", "test", "ship", "idle"}[i%4], []int{i % 2, i % 3, i % 5}[:i%4], due})
	}
	return all
}

func show(all []task) {
	for _, t := range all {
		fmt.Print(t.stage, t.path, " ")
	}
	fmt.Println()
}

func Run() {
	s, rank, newestFirst := tasks(), map[string]int{"test": 1, "ship": 2}, true
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if s[i].stage != s[j].stage {
			return rank[s[i].stage] < rank[s[j].stage]
		}
		return len(s[i].path) < len(s[j].path)
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if newestFirst {
			return s[i].due.After(s[j].due)
		}
		return s[i].due.Before(s[j].due)
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		// != also tells time zones apart.
		if s[i].due != s[j].due {
			return s[i].due.Before(s[j].due)
		}
		return s[i].stage < s[j].stage
	})
	show(s)
	sort.Slice(s, func(i, j int) bool { // want `SortFunc`
		if d := strings.Compare(s[i].stage, s[j].stage); d != 0 {
			return d > 0
		}
		// Equal otherwise.
		return false
	})
	show(s)
}
