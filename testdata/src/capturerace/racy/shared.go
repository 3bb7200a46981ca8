package racy

import (
	"bufio"
	"context"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

func Append() {
	var lengths []int
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Go(func() { lengths = append(lengths, len(w)) }) // want `every goroutine writes lengths; guard it with a mutex`
	}
	wg.Wait()
	use(lengths)
}

func MapStore() {
	lengths := map[string]int{}
	var g errgroup.Group
	g.SetLimit(3)
	for _, w := range words {
		g.Go(func() error {
			lengths[w] = len(w) // want `every goroutine writes lengths;`
			return nil
		})
	}
	use(g.Wait())
}

func Counter() {
	stats := &struct{ seen, bytes int }{}
	done := make(chan bool)
	for lines := bufio.NewScanner(strings.NewReader("a\nb\nc")); lines.Scan(); {
		go func() {
			stats.seen++ // want `every goroutine writes stats.seen;`
			done <- true
		}()
	}
	for range 3 {
		<-done
	}
}

func Builder() {
	var out strings.Builder
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Go(func() { out.WriteString(w) }) // want `every goroutine writes out;`
	}
	wg.Wait()
}

func FirstError() {
	var failure error
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() {
			if err := check("x"); err != nil {
				failure = err // want `every goroutine writes failure; send each error on a channel`
			}
		})
	}
	wg.Wait()
	use(failure)
}

func ReadAfterTheWait() {
	var err error
	var wg sync.WaitGroup
	wg.Go(func() {
		err = check("x") // want `wait for the goroutine first`
		use(err)
	})
	err = check("1")
	wg.Wait()
	use(err)
}

func estimate() (n int) {
	n = len(words)
	go func() { use(n) }() // want `goroutine reads n while the return at line 88 sets it; give the goroutine a copy`
	return n * 2
}

func ReturnWrites() { use(estimate()) }

func forget() (n int) {
	go func() { n = 1 }() // want `goroutine writes n while the function returns it`
	return
}

func ReturnReads() { use(forget()) }

func ReadBeforeTheWait() {
	lengths := make([]int, len(words))
	var wg sync.WaitGroup
	for i, w := range words {
		wg.Go(func() { lengths[i] = len(w) }) // want `goroutine writes lengths\[...\] while line 106 reads it`
	}
	for _, n := range lengths {
		use(n)
	}
	wg.Wait()
}

func SameIndex() {
	totals := make([]int, 1)
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Go(func() { totals[0] += len(w) }) // want `every goroutine writes totals\[0\]`
	}
	wg.Wait()
}

func Timeout() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	var err error
	done := make(chan bool)
	go func() {
		time.Sleep(5 * time.Millisecond)
		err = check("x") // want `goroutine writes err while line \d+ reads it`
		close(done)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	use(err)
}

func SignalsTooEarly() {
	n, started := 0, make(chan bool)
	go func() {
		close(started)
		n = 1 // want `goroutine writes n`
	}()
	<-started
	use(n)
}

func SleepIsNoOrder() {
	fired := false
	time.AfterFunc(0, func() { fired = true }) // want `goroutine writes fired`
	time.Sleep(5 * time.Millisecond)
	use(fired)
}

func WriteAfterUnlock() {
	var (
		mu          sync.Mutex
		wg          sync.WaitGroup
		safe, stray int
	)
	for range words {
		wg.Go(func() {
			mu.Lock()
			safe++
			mu.Unlock()
			stray++ // want `every goroutine writes stray`
		})
	}
	wg.Wait()
}

func WriteUnderReadLock() {
	var (
		mu sync.RWMutex
		wg sync.WaitGroup
		n  int
	)
	for range words {
		wg.Go(func() {
			mu.RLock()
			defer mu.RUnlock()
			n++ // want `every goroutine writes n`
		})
	}
	wg.Wait()
}

func EachHasItsOwnMutex() {
	var wg sync.WaitGroup
	n := 0
	for range words {
		var mu sync.Mutex
		wg.Go(func() {
			mu.Lock()
			n++ // want `every goroutine writes n`
			mu.Unlock()
		})
	}
	wg.Wait()
}

func OnlyOneSideLocks() {
	var mu sync.Mutex
	n := 0
	go func() {
		mu.Lock()
		defer mu.Unlock()
		n++ // want `goroutine writes n while line \d+ reads it`
	}()
	use(n)
}

func WideSemaphore() {
	slots, n := make(chan bool, 3), 0
	var wg sync.WaitGroup
	for range words {
		slots <- true
		wg.Go(func() {
			defer func() { <-slots }()
			n++ // want `every goroutine writes n`
		})
	}
	wg.Wait()
}

func Workers() {
	jobs, total := make(chan int), 0
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			for n := range jobs {
				time.Sleep(5 * time.Millisecond)
				total += n // want `every goroutine writes total`
			}
		})
	}
	jobs <- 1
	jobs <- 2
	close(jobs)
	wg.Wait()
}

func ThroughANamedClosure() {
	n := 0
	count := func() { n++ } // want `every goroutine writes n`
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() { count() })
	}
	wg.Wait()
}

func forEach(n int, f func(int)) {
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() { f(i) })
	}
	wg.Wait()
}

func ThroughAHelper() {
	sum := 0
	forEach(4, func(i int) { sum += i }) // want `every goroutine writes sum`
	use(sum)
}

func DeferredRead() {
	state := "new"
	defer func() { use(state) }()
	go func() { state = "running" }() // want `goroutine writes state while line \d+ reads it`
}

func HiddenCopy() {
	for i := 0; i < 4; i++ {
		go func() {
			i += 10 // want `goroutine writes i while the loop at line \d+ copies it for the next iteration`
		}()
	}
}

func BodyWritesItsOwnIteration() {
	for _, w := range words {
		go func() { use(w) }() // want `goroutine reads w while line \d+ writes it`
		w += "."
	}
}

func Stages() {
	var err error
	parsed, checked := make(chan int, 4), make(chan string, 4)
	var wg sync.WaitGroup
	wg.Go(func() {
		for w := range checked {
			err = check(w) // want `goroutine writes err while another writes it`
			use(err)
		}
	})
	wg.Go(func() {
		defer close(parsed)
		for i, w := range words {
			time.Sleep(time.Millisecond)
			err = check(w)
			use(err)
			parsed <- i
		}
	})
	for i := range parsed {
		checked <- words[i]
	}
	close(checked)
	wg.Wait()
	use(err)
}

type queue chan func()

func (q queue) offer(task func()) bool {
	select {
	case q <- task:
		return true
	default:
		return false
	}
}

func (q queue) save(word string) (err error) {
	q.offer(func() {
		err = check(word) // want `queued closure writes err while the return at line \d+ sets it; declare it inside`
		use(err)
	})
	return nil
}

func Queued() {
	q := make(queue, 1)
	go func() { (<-q)() }()
	use(q.save("1"))
}

func ProducerAndConsumer() {
	var err error
	out := make(chan string, 1)
	go func() {
		defer close(out)
		for _, w := range words {
			err = check(w) // want `goroutine writes err while line \d+ writes it`
			use(err)
			out <- w
		}
	}()
	for w := range out {
		err = check(w)
	}
	use(err)
}
