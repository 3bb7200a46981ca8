package racy

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand"
	"slices"
	"sync"
	"testing"
	"time"

	"capturerace/pool"
	"example.com/xlib/foreign"
)

func PoolOfAnotherPackage() {
	sum := 0
	pool.Each(4, func(i int) { sum += i }) // want `every goroutine writes sum \(started at pool/pool.go:14\)`
}

func SeveralWorkers() {
	p, n := pool.New(2), 0
	for range words {
		p.Submit(func() {
			time.Sleep(time.Millisecond)
			n++ // want `every goroutine writes n`
			time.Sleep(time.Millisecond)
		})
	}
	p.Finish()
}

func SideBySide() {
	var err error
	pool.All(
		func() { err = check("1") }, // want `goroutine writes err while another writes it`
		func() { err = check("2") },
	)
	use(err)
}

func ParallelThroughAHelper(t *testing.T) {
	a, b := 0, 0
	for _, w := range words {
		t.Run(w, func(t *testing.T) {
			pool.Parallel(t)
			time.Sleep(5 * time.Millisecond)
			a++ // want `every parallel subtest writes a`
		})
		pool.Case(t, w, func() { b++ }) // want `every parallel subtest writes b`
	}
}

func StartedByACallback() {
	n := 0
	var wg sync.WaitGroup
	use(slices.IndexFunc(words, func(string) bool {
		wg.Go(func() { n++ }) // want `every goroutine writes n`
		return false
	}))
	wg.Wait()
}

func PointerMethod() {
	var list pool.List
	go func() { list.Add("x") }() // want `goroutine writes list.items while line \d+ reads it`
	use(list.Len())
}

type tally struct{ counts map[string]int }

func (t *tally) table() map[string]int { return t.counts }

func count(counts map[string]int, word string) { counts[word]++ }

func ThroughAGetterAndAnArgument() {
	t := &tally{map[string]int{}}
	forEach(4, func(i int) { count(t.table(), words[i]) }) // want `every goroutine writes t.counts \(started at shared.go:\d+\)`
}

func LibraryWrites() {
	var (
		out    bytes.Buffer
		number int
	)
	random := rand.New(rand.NewSource(1))
	forEach(4, func(i int) {
		use(random.Intn(9))                       // want `every goroutine writes random`
		fmt.Fprint(&out, i)                       // want `every goroutine writes out`
		use(json.Unmarshal([]byte("1"), &number)) // want `every goroutine writes number`
	})
}

func KeptInAField() {
	n := 0
	job := struct{ run func() }{func() { n++ }} // want `every goroutine writes n`
	var wg sync.WaitGroup
	for range words {
		wg.Go(job.run)
	}
	wg.Wait()
}

func EachSweepsTheSlice() {
	totals := make([]int, len(words))
	forEach(4, func(job int) {
		for i := range words {
			totals[i] += job // want `every goroutine writes totals \(`
		}
	})
}

func addTo(totals []int, column int) {
	forEach(4, func(job int) { totals[column] += job }) // want `every goroutine writes totals\[column\]`
}

func CommonIndex() { addTo(make([]int, 1), 0) }

func CallbackLocksAlone() {
	var (
		bus  pool.Bus
		mu   sync.Mutex
		seen int
	)
	bus.Listen(func() {
		mu.Lock()
		defer mu.Unlock()
		seen++ // want `callback writes seen under a lock while line \d+ reads it without one`
	})
	bus.Publish()
	use(seen)
	bus.Settle()
	mu.Lock()
	defer mu.Unlock()
	use(seen)
}

func FunctionLocksAlone() {
	var mu sync.Mutex
	feed, seen := new(foreign.Feed), 0
	feed.Subscribe(func() { seen++ }) // want `callback writes seen without the lock under which line \d+ reads it`
	mu.Lock()
	defer mu.Unlock()
	use(seen)
}

func SleepsForTheCallback() {
	var bus pool.Bus
	seen := 0
	bus.Listen(func() { seen++ }) // want `callback writes seen while line \d+ reads it after no more than a pause`
	bus.Publish()
	time.Sleep(time.Millisecond)
	use(seen)
}

func HelperStopsWaiting() {
	n := 0
	pool.OrElse(func() {
		time.Sleep(5 * time.Millisecond)
		n++ // want `goroutine writes n while line \d+ writes it`
	}, func() {})
	n++
}

type span struct{ from, to int }

func (s *span) widen() { s.from, s.to = s.from-1, s.to+1 }

func OneFindingForACall() {
	s := new(span)
	for range words {
		go func() { s.widen() }() // want `every goroutine writes s.from`
	}
}

func SharedArchive() {
	archive := zip.NewWriter(new(bytes.Buffer))
	for _, w := range words {
		go func() { archive.Create(w) }() // want `every goroutine writes .*archive`
	}
}
