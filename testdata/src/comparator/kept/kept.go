// Package kept has sorters that must stay.
package kept

import (
	"container/heap"
	"fmt"
	"sort"
)

type job struct{ key, position int }

// ByKey is part of the package's API.
type ByKey []job // declined `exported`

func (s ByKey) Len() int           { return len(s) }
func (s ByKey) Less(i, j int) bool { return s[i].key < s[j].key }
func (s ByKey) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type tracked []*job // declined `Swap does more`

func (s tracked) Len() int           { return len(s) }
func (s tracked) Less(i, j int) bool { return s[i].key < s[j].key }
func (s tracked) Swap(i, j int) {
	s[i], s[j] = s[j], s[i]
	s[i].position, s[j].position = i, j
}

type halfSwap []job // declined `Swap does more`

func (s halfSwap) Len() int           { return len(s) }
func (s halfSwap) Less(i, j int) bool { return s[i].key < s[j].key }
func (s halfSwap) Swap(i, j int)      { s[i] = s[j]; s[j] = s[i] }

type allButLast []job // declined `Len does more`

func (s allButLast) Len() int           { return len(s) - 1 }
func (s allButLast) Less(i, j int) bool { return s[i].key < s[j].key }
func (s allButLast) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type parallel struct{ keys, values []int } // declined `Swap does more`

func (s parallel) Len() int           { return len(s.keys) }
func (s parallel) Less(i, j int) bool { return s.keys[i] < s.keys[j] }
func (s parallel) Swap(i, j int) {
	s.keys[i], s.keys[j] = s.keys[j], s.keys[i]
	s.values[i], s.values[j] = s.values[j], s.values[i]
}

type queue []job // declined `is a heap`

func (s queue) Len() int           { return len(s) }
func (s queue) Less(i, j int) bool { return s[i].key < s[j].key }
func (s queue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func (s *queue) Push(any)          {}
func (s *queue) Pop() any          { return nil }

type printed []job // declined `more than sorting`

func (s printed) Len() int           { return len(s) }
func (s printed) Less(i, j int) bool { return s[i].key < s[j].key }
func (s printed) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type tagged []job // declined `outside this build`

func (s tagged) Len() int           { return len(s) }
func (s tagged) Less(i, j int) bool { return s[i].key < s[j].key }
func (s tagged) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// The pivot is a copy of something that the sort moves.
type nearest struct { // declined `no value to capture`
	jobs  []job
	pivot int
}

func (s nearest) Len() int           { return len(s.jobs) }
func (s nearest) Less(i, j int) bool { return s.jobs[i].key^s.pivot < s.jobs[j].key^s.pivot }
func (s nearest) Swap(i, j int)      { s.jobs[i], s.jobs[j] = s.jobs[j], s.jobs[i] }

var limit = 3

// Where it is used, limit means something else.
type capped []job // declined `means something else`

func (s capped) Len() int           { return len(s) }
func (s capped) Less(i, j int) bool { return min(s[i].key, limit) < min(s[j].key, limit) }
func (s capped) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

var (
	ranked = rankAll([]job{{key: 1}, {key: 0}})
	ranks  = []int{9, 5}
)

// Only through the interface does ranked not wait for ranks.
type byRank []job // declined `order of initialisation would change: ranked would wait for ranks`

func (s byRank) Len() int           { return len(s) }
func (s byRank) Less(i, j int) bool { return s[i].key%(len(ranks)+1) < s[j].key%(len(ranks)+1) }
func (s byRank) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func rankAll(jobs []job) []job {
	sort.Sort(byRank(jobs))
	return jobs
}

type listed []job // declined `other methods: String`

func (s listed) Len() int           { return len(s) }
func (s listed) Less(i, j int) bool { return s[i].key < s[j].key }
func (s listed) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func (s listed) String() string     { return "jobs" }

func Use(jobs []job, limit int) {
	sort.Sort(ByKey(jobs))
	sort.Sort(sort.Interface(ByKey(jobs)))
	sort.Sort(tracked([]*job{}))
	sort.Sort(halfSwap(jobs))
	sort.Sort(allButLast(jobs))
	sort.Sort(parallel{[]int{1}, []int{2}})
	sort.Sort(queue(jobs))
	heap.Init((*queue)(&jobs))
	list := printed(jobs)
	sort.Sort(list)
	fmt.Println(any(list).(sort.Interface).Len())
	sort.Sort(tagged(jobs))
	head := &jobs[0]
	fmt.Println(len(jobs) > 1 && sort.IsSorted(nearest{jobs, head.key}))
	sort.Sort(capped(jobs[:limit]))
}
