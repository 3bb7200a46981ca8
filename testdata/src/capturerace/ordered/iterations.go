package ordered

import (
	"sync"
	"sync/atomic"
)

func WorkerAnswersEachIteration() {
	page, jobs, done := 0, make(chan bool), make(chan bool)
	go func() {
		for range jobs {
			use(page)
			done <- true
		}
	}()
	for i := range 3 {
		page = i
		jobs <- true
		<-done
	}
	close(jobs)
}

func WorkerWaitsForASecondSignal() {
	page, restart, ready := 0, make(chan bool), make(chan bool)
	go func() {
		for range restart {
			<-ready
			use(page)
		}
	}()
	for i := range 3 {
		restart <- true
		page = i
		ready <- true
	}
	close(restart)
}

func GathersEachWhenItIsDone() {
	sizes, done := make([]int, 3), make([]chan bool, 3)
	for i := range done {
		done[i] = make(chan bool)
		go func() {
			sizes[i] = i
			close(done[i])
		}()
	}
	for i := range done {
		<-done[i]
		use(sizes[i])
	}
}

func LockIsHandedToTheGoroutine() {
	var (
		flushing sync.Mutex
		wg       sync.WaitGroup
	)
	flushed := 0
	for range 3 {
		wg.Go(func() {
			flushing.Lock()
			go func() {
				flushed++
				flushing.Unlock()
			}()
		})
	}
	wg.Wait()
}

type shift struct{ running bool }

func FieldSaysWhetherItRuns() {
	var wg sync.WaitGroup
	s, task := new(shift), 0
	for i := range 4 {
		if !s.running {
			task = i
			if i >= 0 {
				wg.Go(func() { use(task) })
			}
			s.running = true
		} else {
			wg.Wait()
			s.running = false
		}
	}
}

func start(f func()) chan bool {
	done := make(chan bool, 1)
	go func() {
		f()
		done <- true
	}()
	return done
}

func finish(f func()) bool { return <-start(f) }

func HelperReceivesFromWhatItStarts() {
	n := 0
	finish(func() { n++ })
	use(n)
}

func CounterAdmitsOneAtATime() {
	var running atomic.Int32
	refreshes := 0
	for range 100 {
		if running.Add(1) > 1 {
			running.Add(-1)
			continue
		}
		go func() {
			refreshes++
			running.Add(-1)
		}()
	}
}
