package ordered

import (
	"context"
	"math/rand"
	"sync"
	"sync/atomic"
	"time"

	"capturerace/pool"
	"example.com/xlib/foreign"
)

type job interface {
	MarkDone()
	Finish()
}

type realJob chan bool

func (j realJob) MarkDone() { close(j) }
func (j realJob) Finish()   { <-j }

func WaitByAnotherName() {
	var j job = make(realJob)
	n := 0
	go func() { n = 1; j.MarkDone() }()
	j.Finish()
	use(n)
}

func TwoEndsOfOneLine() {
	var line foreign.Line
	line.Open()
	conn, heard := line.Accept(), 0
	go func() {
		heard++
		conn.Read(make([]byte, 1))
	}()
	line.Say("a")
	use(heard)
}

func OnlyTheFirstGetsPastTheGuard() {
	first := 0
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() {
			if i != 0 {
				return
			}
			first = 1
		})
	}
	wg.Wait()
	use(first)
}

func ContextHasEnded() {
	ctx, cancel := context.WithCancel(context.Background())
	n := 0
	go func() {
		n = 7
		cancel()
	}()
	time.Sleep(time.Millisecond)
	if ctx.Err() != nil {
		use(n)
	}
	if ctx.Err() == nil {
		return
	}
	use(n)
}

func AfterFuncWasStopped() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	n, ran := 0, make(chan bool)
	stop := context.AfterFunc(ctx, func() {
		n++
		close(ran)
	})
	if !stop() {
		<-ran
	}
	use(n)
}

type lockedSource struct {
	mu     sync.Mutex
	source rand.Source
}

func (l *lockedSource) Seed(int64) {}

func (l *lockedSource) Int63() int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.source.Int63()
}

func RandomOverALockedSource() {
	random := rand.New(&lockedSource{source: rand.NewSource(1)})
	pool.Each(4, func(int) { use(random.Intn(9)) })
}

func PoolsOfOneWorker() {
	p, a, b, c := pool.New(1), 0, 0, 0
	for range words {
		p.Submit(func() { a++ })
	}
	p.Finish()

	sideBySide(1, func() { b++ })

	const workers = 1
	var wg sync.WaitGroup
	for i := 0; i < workers; i++ {
		wg.Go(func() { c++ })
	}
	wg.Wait()
	use(a + b + c)
}

func twice(f func(int)) {
	var wg sync.WaitGroup
	start := func(i int) { wg.Go(func() { f(i) }) }
	start(0)
	wg.Wait()
}

func HelperStartsInAClosureAndWaitsOutside() {
	n := 0
	twice(func(i int) { n = i })
	use(n)
}

func waitAWhile(wg *sync.WaitGroup) bool {
	done := make(chan bool)
	go func() {
		wg.Wait()
		close(done)
	}()
	select {
	case <-done:
		return true
	case <-time.After(time.Minute):
		return false
	}
}

func HelperWaitsOnAGoroutineOfItsOwn() {
	var wg sync.WaitGroup
	n := 0
	wg.Go(func() { n++ })
	if waitAWhile(&wg) {
		use(n)
	}
}

func OneInFlight() {
	var done chan bool
	sent, more := 0, make(chan bool, 3)
	for range 6 {
		if done == nil {
			done = make(chan bool)
			go func() {
				sent++
				close(done)
			}()
		}
		select {
		case more <- true:
		case <-done:
			done = nil
		}
	}
}

type keyedLock struct {
	tableMu sync.Mutex
	table   map[string]*sync.Mutex
}

func (k *keyedLock) find(key string) *sync.Mutex {
	k.tableMu.Lock()
	defer k.tableMu.Unlock()
	return k.table[key]
}

func (k *keyedLock) enter(key string) { k.find(key).Lock() }
func (k *keyedLock) leave(key string) { k.find(key).Unlock() }

type spinLock struct{ held atomic.Bool }

func (s *spinLock) enter() {
	for !s.held.CompareAndSwap(false, true) {
		time.Sleep(time.Microsecond)
	}
}

func (s *spinLock) leave() { s.held.Store(false) }

func LocksByOtherNames() {
	keys, spin := &keyedLock{table: map[string]*sync.Mutex{"a": {}}}, new(spinLock)
	a, b := 0, 0
	pool.Each(4, func(int) {
		keys.enter("a")
		a++
		keys.leave("a")
	})
	pool.Each(4, func(int) {
		spin.enter()
		b++
		spin.leave()
	})
}

func GroupOfAnotherModuleBeforeReuse() {
	g := foreign.NewGroup()
	var err error
	g.Go(func() {
		err = foreign.Serve(make(chan bool))
		use(err)
	})
	g.Wait()
	err = nil
}

func endsWith(ctx context.Context, cancel context.CancelFunc, done, wait func()) {
	a, b := 0, 0
	go func() { a = 1; cancel() }()
	go func() { b = 1; done() }()
	if ctx.Err() == context.Canceled {
		use(a)
	}
	wait()
	use(b)
}

func CallerConnectsTheParameters() {
	var wg sync.WaitGroup
	wg.Add(1)
	ctx, cancel := context.WithCancel(context.Background())
	endsWith(ctx, cancel, func() { wg.Add(-1) }, wg.Wait)
}

func ReadsOnlyIfItWaited() {
	n, done, wanted := 0, make(chan bool), len(words) > 1
	go func() { n = 1; close(done) }()
	if wanted {
		<-done
	}
	if wanted {
		use(n)
	}
}

func TestsAFlagThatALockGuards() {
	var mu sync.Mutex
	n, done := 0, false
	go func() {
		n = 1
		mu.Lock()
		done = true
		mu.Unlock()
	}()
	mu.Lock()
	ready := done
	mu.Unlock()
	if ready {
		use(n)
	}
}

func eventually(condition func() bool) {
	results, ticker := make(chan bool, 1), time.NewTicker(time.Millisecond)
	for tick := ticker.C; ; {
		select {
		case <-tick:
			tick = nil
			go func() { results <- condition() }()
		case ok := <-results:
			if ok {
				return
			}
			tick = ticker.C
		}
	}
}

func OneTryAtATime() {
	tries := 0
	eventually(func() bool {
		tries++
		return tries > 2
	})
}

func TakesTheLockAfterThePause() {
	var (
		feed foreign.Feed
		mu   sync.Mutex
	)
	heard := 0
	feed.Listen(func() {
		mu.Lock()
		defer mu.Unlock()
		heard++
	})
	feed.Deliver()
	time.Sleep(time.Millisecond)
	mu.Lock()
	use(heard)
	mu.Unlock()
	use(heard)
}

type peer struct{ onMessage func() }

func register(peers chan<- *peer, p *peer) { peers <- p }

func SendsAnObjectThatHasAHook() {
	p, heard := new(peer), 0
	p.onMessage = func() { heard++ }
	register(make(chan *peer, 1), p)
	heard = 1
	use(heard)
}
