package ordered

import (
	"errors"
	"io"
	"maps"
	"reflect"
	"sync"
	"time"

	"capturerace/pool"
)

func HelperLocks() {
	sum := 0
	pool.InTurn(4, func(i int) { sum += i })
	use(sum)
}

func EachFuncOnce() {
	var a, b int
	pool.All(func() { a++ }, func() { b++ })
	use(a + b)
}

func PoolIsAwaited() {
	p, n := pool.New(2), 0
	p.Submit(func() { n++ })
	p.Finish()
	use(n)
}

func MethodsThatAreSafe() {
	var (
		list pool.Guarded
		lazy pool.Lazy
	)
	lazy.Get("")
	pool.Each(3, func(i int) {
		list.Add(words[i])
		use(lazy.Get(words[i]))
	})
}

func OwnColumn() {
	rows := [][]int{make([]int, 4), make([]int, 4)}
	pool.Each(4, func(job int) {
		for i := range rows {
			rows[i][job] = job
		}
	})
}

func SharesOutTheIterations() {
	squares := make([]int, 8)
	pool.Each(2, func(worker int) {
		for i := range squares {
			if i%2 == worker {
				squares[i] = i * i
			}
		}
		for i := worker; i < len(squares); i += 2 {
			squares[i]++
		}
	})
}

func gather(f func(int) error) error {
	results := make(chan error, len(words))
	for i := range words {
		go func() { results <- f(i) }()
	}
	for range words {
		if err := <-results; err != nil {
			return err
		}
	}
	return nil
}

func ReceivesOnceForEach() {
	lengths := make([]int, len(words))
	use(gather(func(i int) error {
		lengths[i] = len(words[i])
		return nil
	}))
	for _, n := range lengths {
		use(n)
	}
}

func background(prepare func() error, f func()) error {
	var wg sync.WaitGroup
	wg.Go(f)
	if err := prepare(); err != nil {
		return errors.Join(err)
	}
	wg.Wait()
	return nil
}

func ErrorPathNeverTaken() {
	n := 0
	use(background(func() error { return nil }, func() { n++ }))
	use(n)
}

func ReflectSelect() {
	n, done := 0, make(chan bool)
	go func() {
		n = 1
		done <- true
	}()
	reflect.Select([]reflect.SelectCase{{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(done)}})
	use(n)
}

func TimerStoppedInTime() {
	n, fired := 0, make(chan bool)
	timer := time.AfterFunc(time.Second, func() {
		n++
		close(fired)
	})
	if !timer.Stop() {
		<-fired
	}
	use(n)
}

func CallbackIsOver() {
	var (
		bus  pool.Bus
		mu   sync.Mutex
		seen int
	)
	bus.Listen(func() {
		mu.Lock()
		defer mu.Unlock()
		seen++
	})
	bus.Publish()
	bus.Settle()
	seen = 0
	bus.Publish()
	mu.Lock()
	defer mu.Unlock()
	use(seen)
}

func PollsUnderTheLock() {
	var (
		mu   sync.Mutex
		done bool
		n    int
	)
	go func() {
		n = 1
		mu.Lock()
		done = true
		mu.Unlock()
	}()
	for finished := false; !finished; {
		mu.Lock()
		finished = done
		mu.Unlock()
	}
	use(n)
}

type options struct{ labels map[string]string }

func withDefaults(o options) options {
	o.labels = maps.Clone(o.labels)
	o.labels["a"] = "b"
	return o
}

func HelperWritesItsCopy() {
	o := options{map[string]string{}}
	pool.Each(2, func(int) { use(withDefaults(o)) })
}

func KeepsItsTimer() {
	var timer *time.Timer
	timer = time.AfterFunc(time.Second, func() { timer.Reset(time.Hour) })
}

type upload struct{ bucket string }

func (u *upload) run(body io.Reader) {
	io.ReadAll(body)
	use(u.bucket)
}

func MethodWaitsFirst() {
	u := new(upload)
	r, w := io.Pipe()
	go func() { u.run(r) }()
	u.bucket = "b"
	w.Close()
}

func HelperIsGivenTheWait() {
	var wg sync.WaitGroup
	n := 0
	wg.Go(func() { n++ })
	pool.Within(wg.Wait)
	n++
	wg.Go(func() { n++ })
	pool.Within(func() { wg.Wait() })
	use(n)
}

type seats struct{ taken sync.Mutex }

func (s *seats) tryAcquire() func() {
	s.taken.Lock()
	return s.taken.Unlock
}

func LockReturnsItsRelease() {
	var (
		wg sync.WaitGroup
		s  interface{ tryAcquire() func() } = new(seats)
	)
	n := 0
	for range 4 {
		wg.Go(func() {
			release := s.tryAcquire()
			n++
			release()
		})
	}
	wg.Wait()
}

func sideBySide(n int, f func()) {
	var wg sync.WaitGroup
	for range n {
		wg.Go(f)
	}
	wg.Wait()
}

func lendsTheGroup(work func(*sync.WaitGroup)) {
	var wg sync.WaitGroup
	wg.Add(1)
	go work(&wg)
	wg.Wait()
}

func FuncIsHandedTheGroup() {
	n := 0
	lendsTheGroup(func(wg *sync.WaitGroup) {
		defer wg.Done()
		n++
	})
	n++
}

func callsOnceFromALoop(f func()) {
	for _, w := range words {
		if w == "bb" {
			f()
			return
		}
	}
}

func CallbackThatEndsTheLoop() {
	n := 0
	callsOnceFromALoop(func() { go func() { n++ }() })
}
