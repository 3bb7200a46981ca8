// Package pool has the helpers that other packages know only by their summaries.
package pool

import (
	"sync"
	"testing"
	"time"
)

// Each calls f for each number below n, all at once.
func Each(n int, f func(int)) {
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() { f(i) })
	}
	wg.Wait()
}

// InTurn is like Each, but holds a lock around f.
func InTurn(n int, f func(int)) {
	var mu sync.Mutex
	Each(n, func(i int) {
		mu.Lock()
		defer mu.Unlock()
		f(i)
	})
}

// All calls each of fs once, all at once.
func All(fs ...func()) {
	var wg sync.WaitGroup
	for _, f := range fs {
		wg.Go(f)
	}
	wg.Wait()
}

// A Pool runs tasks on a few goroutines.
type Pool struct {
	tasks   chan func()
	workers sync.WaitGroup
}

func New(n int) *Pool {
	p := &Pool{tasks: make(chan func())}
	for range n {
		p.workers.Go(p.work)
	}
	return p
}

func (p *Pool) work() {
	for task := range p.tasks {
		task()
	}
}

func (p *Pool) Submit(task func()) { p.tasks <- task }

func (p *Pool) Finish() {
	close(p.tasks)
	p.workers.Wait()
}

func Parallel(t *testing.T) { t.Parallel() }

func Case(t *testing.T, name string, f func()) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		f()
	})
}

func Cases(t *testing.T, n int, f func()) {
	for range n {
		Case(t, "", f)
	}
}

// A List has no lock.
type List struct{ items []string }

func (l *List) Add(item string) {
	if item != "" {
		l.items = append(l.items, item)
	}
}

func (l *List) Len() int { return len(l.items) }

// A Guarded list has one.
type Guarded struct {
	mu   sync.Mutex
	list List
}

func (g *Guarded) Add(item string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.list.Add(item)
}

// A Lazy writes only the first time.
type Lazy struct{ table map[string]int }

func (l *Lazy) Get(key string) int {
	if l.table == nil {
		l.table = map[string]int{}
	}
	return l.table[key]
}

// A Bus calls its listener on a goroutine of its own.
type Bus struct {
	listener func()
	running  sync.WaitGroup
}

func (b *Bus) Listen(f func()) { b.listener = f }
func (b *Bus) Publish()        { b.running.Go(b.listener) }
func (b *Bus) Settle()         { b.running.Wait() }

// Within starts f, and gives it a minute to return.
func Within(f func()) {
	done := make(chan bool)
	go func() {
		f()
		close(done)
	}()
	await(done)
}

func await(done chan bool) {
	select {
	case <-done:
	case <-time.After(time.Minute):
	}
}

// A Ticket is handed back when its work is done.
type Ticket struct{ Back chan *Ticket }

func (t *Ticket) Return() {
	back := t.Back
	back <- nil
}

// OrElse starts f, and calls late if that takes more than a moment.
func OrElse(f, late func()) {
	done := make(chan bool)
	go func() {
		f()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(time.Microsecond):
		late()
	}
}
