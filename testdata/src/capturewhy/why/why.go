// Package why has variables that are written and not reported, each with its reason.
package why

import "sync"

type Job interface {
	MarkDone()
	Await()
	Finish()
	Watch(func())
}

func Waited() int {
	var wg sync.WaitGroup
	n := 0
	wg.Go(func() { n++ }) // declined `the accesses are in order: wg.Wait at line 17 waits until the goroutine has used n; nothing needs to be done`
	wg.Wait()
	return n
}

func MayBeWaited(j Job) int {
	n := 0
	go func() { n = 1; j.MarkDone() }() // declined `may be in order: j.Finish at line 24, which reaches j as the goroutine does, may wait .*; if it does not, wait for it`
	j.Finish()
	return n
}

func Woken() {
	n, start := 0, make(chan bool)
	go func() { <-start; println(n) }() // declined `are in order: close at line 32 keeps the goroutine from using n too soon`
	n = 1
	close(start)
}

func MayBeWoken(j Job) {
	n := 0
	go func() { j.Await(); println(n) }() // declined `may be in order: j.MarkDone at line 39, which reaches j .*; if it does not, guard n with a mutex`
	n = 1
	j.MarkDone()
}

func Locked(words []string) {
	var mu sync.Mutex
	n := 0
	for range words {
		go func() {
			mu.Lock()
			n++ // declined `take turns: mu.Lock at line 47 lets one goroutine at a time use n`
			mu.Unlock()
		}()
	}
}

func MayBeLocked(words []string, j Job) {
	n := 0
	for range words {
		go func() {
			j.Await()
			n++ // declined `may take turns: j.Await at line 58 may let one goroutine at a time use n; if it does not`
			j.MarkDone()
		}()
	}
}

func Picked(words []string) {
	first := ""
	for i, w := range words {
		go func() {
			if i == 0 {
				first = w // declined `one goroutine may be picked: i == 0 at line 69 decides which uses first; if it can hold for two`
				println(first)
			}
		}()
	}
}

func Given(j Job) int {
	n := 0
	j.Watch(func() { n++ }) // declined `lost from sight: it is given to j.Watch at line 79; if it can run on another goroutine, guard n with a mutex`
	return n
}

func Returned() func() int {
	n := 0
	return func() int { n++; return n } // declined `lost from sight: it is returned to the caller at line 85`
}

type store struct {
	mu    sync.Mutex
	stale bool
}

func (s *store) Expire() {
	go func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.stale = false // declined `the caller may hold the lock: the goroutine uses s.stale after s.mu.Lock at line 95`
	}()
	s.stale = true
}

func Flagged(next func() bool) {
	busy, n, done := false, 0, make(chan bool)
	for next() {
		if !busy {
			busy = true
			go func() { n++; done <- true }() // declined `a flag may keep the accesses apart: busy at line 105`
		}
		select {
		case <-done:
			busy = false
		default:
		}
	}
}
