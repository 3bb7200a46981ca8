package ordered

import (
	"bytes"
	"context"
	"sync"

	"capturerace/pool"
	"example.com/xlib/foreign"
)

func ForeignGroupIsAwaited() {
	g, n := foreign.NewGroup(), 0
	g.Go(func() { n++ })
	g.Wait()
	n++
}

func WalkMayLock() {
	var (
		q  foreign.Queue
		wg sync.WaitGroup
	)
	seen := 0
	for range 4 {
		wg.Go(func() { q.Walk(func() { seen++ }) })
	}
	wg.Wait()
}

func ForeignTypesThatAreSafe() {
	var wg sync.WaitGroup
	q, row := new(foreign.Queue), new(foreign.Row)
	for i := range 4 {
		wg.Go(func() {
			row.Set(i, i)
			q.Push("")
		})
	}
	wg.Wait()
}

func LocksAKey() {
	var wg sync.WaitGroup
	keys, n := new(foreign.Keys), 0
	for range 4 {
		wg.Go(func() {
			keys.LockKey("n")
			n++
			keys.UnlockKey("n")
			keys.LockWithin(0)
			n++
			keys.UnlockKey("n")
		})
	}
	wg.Wait()
}

func AnswersAForeignCall() {
	desk, served := &foreign.Desk{Requests: make(chan chan bool)}, 0
	go func() {
		for answer := range desk.Requests {
			served++
			answer <- true
		}
	}()
	desk.Put()
	use(served)
}

func WaitsOnAChannelThatIsHandedOn() {
	port, ready, failed := 0, make(chan bool), make(chan error, 1)
	go func() {
		port = 1
		if err := foreign.Serve(ready); err != nil {
			failed <- err
		}
	}()
	select {
	case <-failed:
	case <-ready:
		use(port)
	}
}

func LockIsGivenAway() {
	var mu sync.Mutex
	runs, job := 0, new(foreign.Job)
	job.Do = func() { runs++ }
	job.RunUnder(&mu)
	mu.Lock()
	defer mu.Unlock()
	use(runs)
}

func GroupIsAskedForItsError() {
	var g foreign.Group
	n := 0
	g.Go(func() { n++ })
	if g.Err() == nil {
		use(n)
	}
}

func MethodReturnsACopy() {
	var wg sync.WaitGroup
	set := foreign.Set{}
	for _, word := range words {
		wg.Go(func() { use(set.Add(word)) })
	}
	wg.Wait()
}

func CallEndsWhenItIsCancelled() {
	ctx, cancel := context.WithCancel(context.Background())
	go func() { cancel() }()
	foreign.Ask(ctx)
	_, cancel = context.WithCancel(context.Background())
	cancel()
}

type station struct {
	addr  string
	ready chan bool
}

func (s *station) open() error {
	s.addr = "here"
	go func() { close(s.ready) }()
	return nil
}

func SignalComesFromAThirdGoroutine() {
	s, failed := &station{ready: make(chan bool)}, make(chan error, 1)
	go func() { failed <- s.open() }()
	<-s.ready
	use(s.addr)
}

func LockGivesUpWhenItIsCancelled() {
	ctx, cancel := context.WithCancel(context.Background())
	keys, n := new(foreign.Keys), 0
	go func() {
		n++
		cancel()
	}()
	keys.LockWithContext(ctx)
	use(n)
}

func TicketComesBack() {
	desk := struct{ back chan *pool.Ticket }{make(chan *pool.Ticket)}
	ticket := pool.Ticket{Back: desk.back}
	go func() { ticket.Return() }()
	<-desk.back
	ticket = pool.Ticket{}
}

type stub struct {
	next  string
	ready chan bool
}

func StubSignalsItsReader() {
	var reader interface{ Read(*stub) } = stubReader{}
	s := &stub{ready: make(chan bool)}
	feed := func(word string) {
		s.next = word
		s.ready <- true
	}
	go feed("a")
	reader.Read(s)
	go feed("b")
	reader.Read(s)
}

type stubReader struct{}

func (stubReader) Read(s *stub) { <-s.ready }

var started = make(chan bool)

func WaitsForAPackageChannel() {
	var launch interface{ Launch() } = launcher{}
	token := "a"
	use(token)
	go func() {
		<-started
		use(token)
	}()
	token = "b"
	launch.Launch()
}

type launcher struct{}

func (launcher) Launch() { started <- true }

func CoroutinesTakeTurns() {
	n := 0
	for range 4 {
		foreign.Coroutines{}.Go(func(foreign.Context) { n++ })
	}
}

func CalleeGuardsTheWriter() {
	var (
		q   foreign.Queue
		out bytes.Buffer
	)
	pool.Each(4, func(int) { q.Print(&out) })
}
