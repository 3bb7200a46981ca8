package racy

import (
	"sync"

	"example.com/xlib/foreign"
)

func NamedParallel() {
	sum := 0
	foreign.InParallel(4, func(i int) { sum += i }) // want `every goroutine writes sum \(started by foreign.InParallel\)`
}

func NamedGo() {
	g, n := foreign.NewGroup(), 0
	for range 4 {
		g.Go(func() { n++ }) // want `every goroutine writes n`
	}
	g.Wait()
}

func NamedRetry() {
	var wg sync.WaitGroup
	tries := 0
	for range 4 {
		wg.Go(func() {
			foreign.Retry(func() error {
				tries++ // want `every goroutine writes tries`
				return nil
			})
		})
	}
	wg.Wait()
}

func NamedWalk() {
	var q foreign.Queue
	seen := 0
	go func() {
		q.Walk(func() { seen++ }) // want `goroutine writes seen while line \d+ reads it`
	}()
	use(seen)
}

func DoneComesBeforeTheAssignment() {
	var wg sync.WaitGroup
	count := func() int {
		defer wg.Done()
		return len(words)
	}
	n := 0
	wg.Add(1)
	go func() { n = count() }() // want `goroutine writes n while line \d+ reads it; call Done after the assignment`
	wg.Wait()
	use(n)
}
