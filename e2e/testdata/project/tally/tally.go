// Package tally has a race that only the summary of a package which it does not import can show.
package tally

import "example.com/project/jobs"

func Tally(all []int) (total int) {
	workers := jobs.New()
	for _, n := range all {
		workers.Submit(func() { total += n })
	}
	return total
}
