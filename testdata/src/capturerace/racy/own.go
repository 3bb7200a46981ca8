// Package racy has one race in each exported function. The race detector must agree.
package racy

import (
	"context"
	"strconv"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

var words = []string{"1", "x", "3", "4"}

func check(word string) error {
	_, err := strconv.Atoi(word)
	return err
}

//go:noinline
func use[T any](T) {}

func SharedErr() {
	err := check("0")
	if err != nil {
		return
	}
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Add(1)
		go func() {
			defer wg.Done()
			err = check(w) // want `every goroutine writes err; declare it inside the goroutine`
			use(err)
		}()
	}
	wg.Wait()
}

func OnlyTheGoroutinesUseIt() {
	var err error
	g, _ := errgroup.WithContext(context.Background())
	g.Go(func() error {
		if err = check("1"); err != nil { // want `goroutine writes err while another writes it at line \d+; declare it inside`
			return err
		}
		return nil
	})
	g.Go(func() error {
		var n int
		n, err = strconv.Atoi("2")
		use(n)
		return err
	})
	use(g.Wait())
}

func ParentGoesOn() {
	var err error
	done := make(chan error, 1)
	go func() {
		err = check("1") // want `goroutine writes err while line \d+ writes it; declare it inside`
		done <- err
	}()
	if err = check("2"); err != nil {
		return
	}
	<-done
}

func serve() (err error) {
	go func() { err = check("1"); use(err) }() // want `goroutine writes err while the return at line \d+ sets it; declare it inside`
	return nil
}

func ResultAsScratch() { use(serve()) }

func Subtests(t *testing.T) {
	err := check("0")
	use(err)
	for _, w := range words {
		t.Run(w, func(t *testing.T) {
			t.Parallel()
			time.Sleep(5 * time.Millisecond)
			err = check(w) // want `every parallel subtest writes err; declare it inside the parallel subtest`
			use(err)
		})
	}
}

func AssignedEachIteration() {
	var wg sync.WaitGroup
	var word string
	for i := range words {
		word = words[i]
		wg.Go(func() { use(word) }) // want `goroutine uses word, which later iterations of the loop assign at line \d+; declare it in the loop`
	}
	wg.Wait()
}

func EachCheckGetsItsOwn() {
	var wg sync.WaitGroup
	var err error
	for _, w := range words {
		wg.Go(func() {
			if err = check("1"); err != nil { // want `every goroutine writes err; declare it inside`
				return
			}
			if err = check(w); err != nil {
				use(err)
			}
		})
	}
	wg.Wait()
}

func AddressSeesTheLastIteration() {
	var wg sync.WaitGroup
	var err error
	for range words {
		wg.Go(func() {
			var last []*error
			for _, w := range words {
				err = check(w) // want `every goroutine writes err; declare it inside`
				last = append(last, &err)
			}
			use(last)
		})
	}
	wg.Wait()
}

func BothResultsAreDeclaredAtOnce() {
	var wg sync.WaitGroup
	var (
		out int
		err error
	)
	for _, w := range words {
		wg.Go(func() {
			out, err = strconv.Atoi(w) // want `every goroutine writes out; declare it inside` `every goroutine writes err; declare it inside`
			use(out)
			use(err)
		})
	}
	wg.Wait()
}
