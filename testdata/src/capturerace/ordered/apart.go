package ordered

import (
	"sync"
	"sync/atomic"
	"testing"
)

func Mutex() {
	var (
		state struct {
			sync.RWMutex
			seen map[string]bool
		}
		wg sync.WaitGroup
	)
	state.seen = map[string]bool{}
	for _, w := range words {
		wg.Go(func() {
			state.Lock()
			if state.seen[w] {
				state.Unlock()
				return
			}
			state.seen[w] = true
			state.Unlock()
		})
	}
	state.RLock()
	use(len(state.seen))
	state.RUnlock()
	wg.Wait()
}

func locked(mu sync.Locker, f func()) {
	mu.Lock()
	defer mu.Unlock()
	f()
}

func LockedByOthers() {
	var (
		mu   sync.Mutex
		wg   sync.WaitGroup
		a, b int
	)
	count := func() { b++ }
	for range words {
		wg.Go(func() {
			locked(&mu, func() { a++ })
			mu.Lock()
			count()
			mu.Unlock()
		})
	}
	wg.Wait()
}

func ChannelAsMutex() {
	token, a, b := make(chan bool, 1), 0, 0
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() {
			token <- true
			a++
			<-token
		})
	}
	wg.Wait()
	for range words {
		token <- true
		wg.Go(func() {
			b++
			<-token
		})
	}
	wg.Wait()
}

func Once() {
	var (
		once  sync.Once
		wg    sync.WaitGroup
		first string
	)
	for _, w := range words {
		wg.Go(func() {
			once.Do(func() { first = w })
			use(first)
		})
	}
	wg.Wait()
}

func Atomics() {
	var (
		n      int64
		taken  atomic.Bool
		wg     sync.WaitGroup
		winner string
	)
	for _, w := range words {
		wg.Go(func() {
			atomic.AddInt64(&n, 1)
			if taken.CompareAndSwap(false, true) {
				winner = w
			}
		})
	}
	use(atomic.LoadInt64(&n))
	wg.Wait()
	n = 0
	use(winner)
}

func DistinctParts() {
	var (
		pair    struct{ left, right int }
		ends    [2]int
		lengths = make([]int, len(words))
		rows    = map[string]*[1]int{"a": {}, "bb": {}, "ccc": {}}
		wg      sync.WaitGroup
	)
	wg.Go(func() { pair.left, ends[0] = 1, 1 })
	wg.Go(func() { pair.right, ends[1] = 1, 1 })
	for i, w := range words {
		wg.Go(func() { lengths[i], rows[w][0] = len(w), len(w) })
	}
	use(len(lengths) + len(ends))
	wg.Wait()
}

func OneOfThem() {
	var first, last string
	var wg sync.WaitGroup
	for i, w := range words {
		wg.Go(func() {
			if i == 0 {
				first = w
			}
			switch w {
			case "ccc":
				last = w
			}
		})
	}
	wg.Wait()
	use(first + last)
}

func OwnVariables() {
	limit := 1
	limit++
	var wg sync.WaitGroup
	for i := 0; i < 3; i++ {
		n := i
		n++
		wg.Go(func() { n += i + limit })
	}
	for _, w := range words {
		wg.Go(func() { w += "."; use(w) })
	}
	wg.Wait()
}

func OneWorker() {
	jobs, done, total := make(chan int), make(chan bool), 0
	go func() {
		for {
			select {
			case n, ok := <-jobs:
				if !ok {
					close(done)
					return
				}
				total += n
			}
		}
	}()
	jobs <- 1
	close(jobs)
	<-done
	use(total)
}

func EitherBranch() {
	n := 0
	if len(words) > 1 {
		go func() { n = 1 }()
		return
	}
	use(n)
}

func Subtests(t *testing.T) {
	ran, shared := 0, 0
	for _, w := range words {
		t.Run(w, func(t *testing.T) {
			ran++
			t.Parallel()
			use(shared)
		})
	}
	shared = ran
}

func RegisteredConcurrently(t *testing.T) {
	cleanups := 0
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() { t.Cleanup(func() { cleanups++ }) })
	}
	wg.Wait()
}

func UnknownCalleeMayLock() {
	var mu sync.Mutex
	updaters := []func(func()){func(f func()) { locked(&mu, f) }}
	n := 0
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() { updaters[0](func() { n++ }) })
	}
	wg.Wait()
}

type cache struct {
	mu    sync.Mutex
	stale bool
}

// expire needs c.mu to be held.
func (c *cache) expire() {
	go func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.stale = false
	}()
	c.stale = true
}

func CallerHoldsTheLock() {
	var c cache
	c.mu.Lock()
	c.expire()
	c.mu.Unlock()
}

type actor chan func()

func (a actor) do(task func()) {
	done := make(chan bool)
	a <- func() {
		task()
		close(done)
	}
	<-done
}

func QueuedAndAwaited() {
	a, n := make(actor), 0
	go func() {
		for task := range a {
			task()
		}
	}()
	for range words {
		a.do(func() { n++ })
	}
	use(n)

	own := make(chan func(), 1)
	own <- func() { n++ }
	n++
	(<-own)()
}

var madeAtPackageLevel = func() func() int {
	n, done := 0, make(chan bool)
	go func() {
		n++
		close(done)
	}()
	<-done
	return func() int { return n }
}()
