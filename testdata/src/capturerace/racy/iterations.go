package racy

import (
	"sync"
	"testing"
	"time"

	"capturerace/pool"
)

func ChangesWhatItsWorkersRead() {
	var wg sync.WaitGroup
	page, jobs := 0, make(chan string, 8)
	wg.Go(func() {
		for range jobs {
			use(page) // want `goroutine reads page while line \d+ writes it`
		}
	})
	for _, word := range words {
		page = len(word)
		if word != "" {
			jobs <- word
		}
	}
	close(jobs)
	wg.Wait()
}

func scanInto(progress chan<- int) string {
	defer close(progress)
	progress <- 1
	return "scanned"
}

func AssignsTheResultOfTheFeeder() {
	var wg sync.WaitGroup
	state, progress := "", make(chan int, 8)
	wg.Go(func() {
		for range progress {
			use(state) // want `goroutine reads state while line \d+ writes it`
		}
	})
	state = scanInto(progress)
	wg.Wait()
}

func GathersBeforeWaiting() {
	var wg sync.WaitGroup
	sizes := make([]int, len(words))
	for i, word := range words {
		wg.Go(func() { sizes[i] = len(word) }) // want `goroutine writes sizes\[...\] while line \d+ reads it`
	}
	for i := range words {
		use(sizes[i])
	}
	wg.Wait()
}

func TickerEndsTheWaitToo() {
	left, quit, failed := 3, make(chan bool), make(chan bool)
	go func() {
		defer close(failed)
		for left > 0 {
			select {
			case <-quit:
			case <-time.After(time.Microsecond):
			}
			if left > 3 {
				failed <- true
				return
			}
			left-- // want `goroutine writes left while line \d+ reads it`
		}
	}()
	time.Sleep(5 * time.Millisecond)
	use(left)
	close(quit)
	<-failed
}

func SubtestForEachBackend(t *testing.T) {
	runs := 0
	pool.Cases(t, 4, func() {
		time.Sleep(time.Millisecond)
		runs++ // want `every parallel subtest writes runs`
		time.Sleep(time.Millisecond)
	})
}
