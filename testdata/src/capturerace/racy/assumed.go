package racy

import (
	"context"
	"crypto/rand"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

func ContextIsNoOrder() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	expired, leave := false, make(chan bool)
	defer close(leave)
	go func() {
		select {
		case <-ctx.Done():
			expired = true // want `goroutine writes expired while line \d+ reads it`
		case <-leave:
		}
	}()
	for range 10 {
		use(expired)
		time.Sleep(time.Millisecond)
	}
}

type stats struct {
	mu, logMu sync.Mutex
	hits      int
}

func MutexOfAnotherVariable() {
	s, last := new(stats), ""
	go func() {
		time.Sleep(time.Millisecond)
		last = "x" // want `goroutine writes last`
		s.mu.Lock()
		s.hits++
		s.mu.Unlock()
	}()
	s.mu.Lock()
	s.hits++
	s.mu.Unlock()
	use(last)
}

func TwoMutexes() {
	s, n := new(stats), 0
	go func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		n++ // want `goroutine writes n`
	}()
	s.logMu.Lock()
	defer s.logMu.Unlock()
	use(n)
}

func WaitsOnlySometimes() {
	n := 0
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() { n++ }) // want `every goroutine writes n`
		if i%2 == 1 {
			wg.Wait()
		}
	}
}

func MerelyGivenTheChannel() {
	n, signals := 0, make(chan os.Signal, 1)
	go func() {
		n = 1 // want `goroutine writes n`
		signals <- os.Interrupt
	}()
	signal.Reset()
	signal.Notify(signals, os.Kill)
	use(n)
}

func AtomicOnOneSide() {
	var n int32
	go func() { atomic.AddInt32(&n, 1) }() // want `goroutine writes n while line \d+ reads it`
	use(n)
}

func StopDoesNotWait() {
	late := false
	timer := time.AfterFunc(time.Millisecond, func() { late = true }) // want `goroutine writes late while line \d+ reads it \(started by time.AfterFunc\)`
	time.Sleep(5 * time.Millisecond)
	timer.Stop()
	use(late)
}

func AppendsEachMatch() {
	var found []string
	var wg sync.WaitGroup
	for _, w := range []string{"a", "a"} {
		wg.Go(func() {
			if w == "a" {
				found = append(found, w) // want `every goroutine writes found`
			}
		})
	}
	wg.Wait()
}

func RangesOverTheMap() {
	pending := map[int]bool{1: true, 2: true, 3: true}
	var (
		mu sync.Mutex
		wg sync.WaitGroup
	)
	for key := range pending {
		wg.Go(func() {
			mu.Lock()
			defer mu.Unlock()
			pending[key] = false // want `goroutine writes pending while line \d+ reads it`
		})
	}
	wg.Wait()
}

type source interface{ Read([]byte) (int, error) }

func StopFlag() {
	stop, in := false, source(rand.Reader)
	go func() {
		for !stop { // want `goroutine reads stop while line \d+ writes it`
			in.Read(nil)
		}
	}()
	in.Read(nil)
	stop = true
}

func SendIsNoWait() {
	n, in := 0, make(chan int)
	go func() {
		for range in {
			n++ // want `goroutine writes n`
		}
	}()
	in <- 1
	use(n)
}

func ReusedBuffer() {
	in, buffer := io.Reader(strings.NewReader("abcdef")), make([]byte, 2)
	for range 3 {
		n, _ := in.Read(buffer)
		go func() { use(string(buffer[:n])) }() // want `goroutine reads buffer while line \d+ writes it`
	}
}

func CopyOfAPointer() {
	shared := new(stats)
	forEach(3, func(i int) {
		mine := shared
		mine.hits = i // want `every goroutine writes shared.hits`
	})
}

func PointerAsArgument() {
	var total stats
	for range words {
		go func(s *stats) { s.hits++ }(&total) // want `every goroutine writes total.hits`
	}
}
