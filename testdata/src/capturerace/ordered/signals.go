// Package ordered has no races. The race detector must agree.
package ordered

import (
	"context"
	"io"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"
)

var words = []string{"a", "bb", "ccc"}

//go:noinline
func use[T any](T) {}

func Wait() {
	var a, b int
	var wg sync.WaitGroup
	wg.Go(func() { a = 1 })
	wg.Add(1)
	go func(wg *sync.WaitGroup) {
		defer wg.Done()
		b = 1
	}(&wg)
	wg.Wait()
	use(a + b)
}

func WaitEachIteration() {
	n := 0
	for range words {
		done := make(chan bool)
		go func() {
			n++
			close(done)
		}()
		<-done
	}
	for i := 0; i < 4; i++ {
		var wg sync.WaitGroup
		wg.Go(func() { i++ })
		wg.Wait()
	}
}

func CountedReceives() {
	var a, b int
	done := make(chan bool)
	go func() { a = 1; done <- true }()
	go func() { b = 1; done <- true }()
	for range 2 {
		<-done
	}
	use(a + b)
}

func Select() {
	n, done := 0, make(chan bool)
	go func() {
		defer func() { done <- true }()
		n = 1
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		panic("late")
	}
	use(n)
}

func ParentSignals() {
	n, start := 0, make(chan bool)
	go func() {
		<-start
		use(n)
	}()
	n = 1
	close(start)
}

func Relay() {
	lengths, results := make([]int, len(words)), make(chan int)
	var wg sync.WaitGroup
	for i, w := range words {
		wg.Go(func() { lengths[i] = len(w) })
	}
	go func() {
		wg.Wait()
		close(results)
	}()
	for range results {
	}
	for _, n := range lengths {
		use(n)
	}
}

func Pipeline() {
	n, first, second := 0, make(chan bool), make(chan bool)
	go func() { n++; close(first) }()
	go func() { <-first; n++; close(second) }()
	<-second
	use(n)
}

func TakingTurns() {
	n, previous := 0, make(chan bool)
	close(previous)
	for range words {
		wait, next := previous, make(chan bool)
		go func() {
			<-wait
			n++
			close(next)
		}()
		previous = next
	}
	<-previous
	use(n)
}

func Conditionally() {
	n, background := 0, len(words) > 1
	var wg sync.WaitGroup
	if background {
		wg.Go(func() { n = 1 })
	}
	if background {
		wg.Wait()
	}
	use(n)
}

func FillsTheSemaphore() {
	lengths, slots := make([]int, len(words)), make(chan bool, 2)
	for i, w := range words {
		slots <- true
		go func() {
			lengths[i] = len(w)
			<-slots
		}()
	}
	for range cap(slots) {
		slots <- true
	}
	for _, n := range lengths {
		use(n)
	}
}

type server struct{ running sync.WaitGroup }

func (s *server) start(f func()) { s.running.Go(f) }

func (s *server) finish() { s.running.Wait() }

func Helpers() {
	var s server
	n := 0
	s.start(func() { n = 1 })
	s.finish()
	use(n)
}

func Context() {
	ctx, cancel := context.WithCancel(context.Background())
	n := 0
	go func() {
		defer cancel()
		n = 1
	}()
	<-ctx.Done()
	use(n)
}

func Pipe() {
	r, w := io.Pipe()
	n := 0
	go func() {
		n = 1
		w.Close()
	}()
	io.ReadAll(r)
	use(n)
}

func Flag() {
	var ready atomic.Bool
	n := 0
	go func() {
		n = 1
		ready.Store(true)
	}()
	for !ready.Load() {
		time.Sleep(time.Millisecond)
	}
	use(n)
}

func LimitedToOne() {
	var all []string
	var g errgroup.Group
	g.SetLimit(1)
	for _, w := range words {
		g.Go(func() error {
			all = append(all, w)
			return nil
		})
	}
	use(g.Wait())
	use(all)
}

func recovered() (n int, err error) {
	defer func() {
		if recover() != nil {
			err = io.EOF
		}
	}()
	var wg sync.WaitGroup
	defer wg.Wait()
	wg.Go(func() { n = 1 })
	return
}

func stream() (c chan int, err error) {
	c = make(chan int, 1)
	go func() { c <- 1 }()
	return c, nil
}

func Results() {
	n, _ := recovered()
	c, _ := stream()
	use(n + <-c)
}

func collect() ([]string, error) {
	var all []string
	var g errgroup.Group
	g.Go(func() error {
		all = words
		return nil
	})
	return all, g.Wait()
}

func WaitInTheReturn() {
	all, _ := collect()
	use(all)
}

func Bubble(t *testing.T) {
	finished := false
	synctest.Test(t, func(*testing.T) {
		go func() { finished = true }()
	})
	use(finished)
	synctest.Test(t, func(*testing.T) {
		ran := false
		go func() { ran = true }()
		synctest.Wait()
		use(ran)
	})
}

type logger struct{}

func (logger) Fatal(why string) { panic(why) }

func GivesUp() {
	n, done := 0, make(chan bool)
	go func() {
		n = 1
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		logger{}.Fatal("late")
	}
	use(n)
}

func SpinsForItsTurn() {
	var turn atomic.Int32
	var wg sync.WaitGroup
	n := 0
	for i := range int32(3) {
		wg.Go(func() {
			for turn.Load() != i {
				time.Sleep(time.Millisecond)
			}
			n++
			turn.Add(1)
		})
	}
	wg.Wait()
}

func ReadAfterTheStream() {
	sent, out := 0, make(chan string)
	go func() {
		defer close(out)
		for _, w := range words {
			sent++
			out <- w
		}
	}()
	for range out {
	}
	use(sent)
}

func LockStep() {
	sent, out, next := 0, make(chan string), make(chan bool)
	go func() {
		defer close(out)
		for _, w := range words {
			sent++
			out <- w
			<-next
		}
	}()
	for range out {
		use(sent)
		next <- true
	}
}

func HandedOver() {
	n := len(words)
	use(n)
	go func() {
		n = 0
		use(n)
	}()
}

func LockHandedOver() {
	var mu sync.Mutex
	var wg sync.WaitGroup
	state := ""
	mu.Lock()
	wg.Go(func() {
		state = "first"
		mu.Unlock()
	})
	wg.Go(func() {
		mu.Lock()
		state = "second"
	})
	wg.Wait()
	use(state)
}

func WokenByALaterGoroutine() {
	n, done := 0, make(chan bool)
	go func() {
		<-done
		use(n)
	}()
	n = 1
	go func() { close(done) }()
}

func SignalComesFromTheNextGoroutine() {
	var sent sync.WaitGroup
	sent.Add(1)
	n := 0
	go func() {
		n++
		go func() { sent.Done() }()
	}()
	sent.Wait()
	use(n)
}

type roster struct {
	mu, logMu sync.Mutex
	size      int
}

func LockOfAFieldIsHandedOver() {
	r := new(roster)
	r.mu.Lock()
	go func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.size--
	}()
	go func() {
		defer r.mu.Unlock()
		r.logMu.Lock()
		use(r)
		r.logMu.Unlock()
		r.size++
	}()
}

func TicketPicksTheWriter() {
	var tickets atomic.Int32
	n := 0
	for range words {
		go func() {
			switch tickets.Add(1) {
			case 1:
				n++
			}
		}()
	}
}

func OneReceiveThatTellsWho() {
	n, over := 0, make(chan bool, 2)
	go func() {
		n = 1
		over <- true
	}()
	go func() {
		time.Sleep(time.Minute)
		over <- false
	}()
	if <-over {
		use(n)
	}
}
