package racy

import "sync"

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
