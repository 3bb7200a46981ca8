package extremes

import (
	"fmt"
	"time"
)

type runner struct {
	name  string
	laps  int
	start time.Time
}

type score struct {
	name   string
	points int
}

func least(ns []int) int {
	lowest := ns[0]
	for _, n := range ns { // want `use slices.Min`
		if n <= lowest {
			lowest = n
		}
	}
	return lowest
}

func greatestFloat(vs []float64) float64 {
	top := vs[0]
	for _, v := range vs[1:] { // want `use slices.Max`
		top = max(top, v)
	}
	return top
}

func winner(scores []score) score {
	best := scores[0]
	for i := 1; i < len(scores); i++ { // want `use slices.MaxFunc`
		if best.points < scores[i].points {
			best = scores[i]
		}
	}
	return best
}

func topScore(scores []score) int {
	top := scores[0].points
	for _, s := range scores { // want `use slices.MaxFunc`
		if s.points > top {
			top = s.points
		}
	}
	return top
}

func earliest(rs []*runner) *runner {
	first := rs[0]
	for _, r := range rs[1:] { // want `use slices.MinFunc`
		if r.start.Before(first.start) {
			first = r
		}
	}
	return first
}

// Given one nil pointer this panics, and slices.MinFunc would not.
func slowest(rs []*runner) *runner {
	last := rs[0]
	for _, r := range rs { // want `unsafe fix: r.laps is not evaluated, and`
		if r.laps < last.laps {
			last = r
		}
	}
	return last
}

func Run() {
	zero := 0.0
	scores := []score{{"a", 1}, {"b", 3}, {"c", 3}}
	rs := []*runner{{"a", 2, time.Unix(2, 0)}, {"b", 1, time.Unix(1, 0)}, {"c", 1, time.Unix(1, 0)}}
	fmt.Println(least([]int{2, 1, 3}), greatestFloat([]float64{1, zero / zero, 2}), winner(scores), topScore(scores))
	fmt.Println(earliest(rs).name, slowest(rs).name)
}
