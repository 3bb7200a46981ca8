package main

import "sync"

func lengths(words []string) []int {
	var out []int
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Add(1)
		go func() {
			defer wg.Done()
			out = append(out, len(w))
		}()
	}
	wg.Wait()
	return out
}
