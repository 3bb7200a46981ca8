package racy

import (
	"context"
	"sync"
	"time"

	"example.com/xlib/foreign"
)

type service interface {
	WaitForRunning()
	Join(flags ...string)
}

type idleService struct{}

func (idleService) WaitForRunning() {}
func (idleService) Join(...string)  {}

func callsAnotherObject(mine, other service) {
	n := 0
	go func() {
		n = 1 // want `goroutine writes n while line \d+ reads it`
		mine.Join()
	}()
	other.WaitForRunning()
	use(n)
}

func WaitOnAnotherObject() { callsAnotherObject(idleService{}, idleService{}) }

func waitsIfAsked(wait bool) {
	n, done := 0, make(chan bool)
	if wait {
		use(wait)
	}
	go func() { n = 1; close(done) }() // want `goroutine writes n while line \d+ reads it`
	if wait {
		<-done
	}
	use(n)
}

func WaitIsUnderAFlag() { waitsIfAsked(false) }

func OnceAndOfferOrderNothing() {
	var (
		banner sync.Once
		wg     sync.WaitGroup
	)
	n, nudge := 0, make(chan bool)
	for range words {
		wg.Go(func() {
			banner.Do(func() {})
			select {
			case nudge <- true:
			default:
			}
			time.Sleep(time.Millisecond)
			n++ // want `every goroutine writes n`
		})
	}
	wg.Wait()
}

func NextIterationWaitsForSomethingElse() {
	var (
		s     service = idleService{}
		flags []string
	)
	for _, w := range words {
		s.WaitForRunning()
		flags = append(flags, w)
		go func() { use(flags); s.Join() }() // want `goroutine reads flags while line \d+ writes it`
	}
}

func ContextHasNotEnded() {
	ctx, cancel := context.WithCancel(context.Background())
	n := 0
	go func() {
		n = 7 // want `goroutine writes n while line \d+ reads it`
		time.Sleep(5 * time.Millisecond)
		cancel()
	}()
	if ctx.Err() == nil {
		use(n)
	}
}

func TimerWasNotStopped() {
	n := 0
	timer := time.AfterFunc(0, func() { n++ }) // want `goroutine writes n while line \d+ reads it`
	time.Sleep(5 * time.Millisecond)
	if !timer.Stop() {
		use(n)
	}
}

type subscription struct {
	lines   chan string
	deliver func(string)
}

func (s *subscription) pump() {
	for line := range s.lines {
		s.deliver(line)
	}
}

func subscribe(lines chan string, deliver func(string)) error {
	s := &subscription{lines, deliver}
	go s.pump()
	return nil
}

func SubscriberWritesTheOuterErr() {
	lines := make(chan string, 1)
	lines <- "x"
	var err error
	err = subscribe(lines, func(line string) {
		if line != "" {
			err = check(line) // want `goroutine writes err while line \d+ writes it`
		}
		use(err)
	})
	use(err)
}

func SubscriberOfAnotherModule() {
	var (
		feed foreign.Feed
		err  error
	)
	err = feed.Subscribe(func() {
		if err = check("x"); err != nil { // want `callback writes err for its own use while line \d+ writes it too`
			use(err)
		}
	})
	use(err)
}

func StagesThatShareErr() {
	var (
		err error
		wg  sync.WaitGroup
	)
	var feed foreign.Feed
	parsed, checked := make(chan string, 4), make(chan string, 4)
	wg.Go(func() {
		for w := range checked {
			err = check(w) // want `goroutine writes err while another writes it`
			use(err)
		}
	})
	wg.Go(func() {
		defer close(parsed)
		for _, w := range words {
			feed.Deliver()
			time.Sleep(time.Millisecond)
			err = check(w)
			use(err)
			parsed <- w
		}
	})
	for w := range parsed {
		checked <- w
	}
	close(checked)
	wg.Wait()
}

// The variables below carry a value between goroutines, so they get no fix.

func FlagThatAnotherSets() {
	running, done := false, make(chan bool)
	go func() {
		defer close(done)
		running = len(words) > 0 // want `goroutine writes running while line \d+ writes it; wait for`
		for i := 0; running && i < 100; i++ {
			time.Sleep(time.Millisecond)
		}
	}()
	time.Sleep(5 * time.Millisecond)
	running = false
	<-done
}

func FlagThatIsTestedOnce() {
	stopped := false
	go func() {
		stopped = false // want `goroutine writes stopped while line \d+ writes it; wait for`
		pause()
		use(stopped)
	}()
	stopped = true
}

func ReaderWaitsForTheOthersValue() {
	var err error
	first, second := make(chan bool), make(chan bool)
	go func() {
		defer close(first)
		if err = check("x"); err != nil { // want `goroutine writes err while another writes it at line \d+; send each error`
			use(err)
		}
	}()
	go func() {
		defer close(second)
		err = check("1")
		<-first
		use(err)
	}()
	<-second
}

type client interface {
	Put(string) error
	Forget(string)
}

type idleClient struct{}

func (idleClient) Put(word string) error { return check(word + "x") }
func (idleClient) Forget(string)         {}

func FailedCallIsNoLock() {
	var (
		c    client = idleClient{}
		errs []error
	)
	forEach(4, func(i int) {
		if err := c.Put(words[i]); err != nil {
			errs = append(errs, err) // want `every goroutine writes errs`
		}
		c.Forget(words[i])
	})
}
