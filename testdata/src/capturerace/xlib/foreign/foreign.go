// Package foreign stands for another module, of which only the names and types are known.
package foreign

import (
	"context"
	"io"
	"net"
	"sync"
	"time"
)

func InParallel(n int, f func(int)) {
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() { f(i) })
	}
	wg.Wait()
}

func Retry(f func() error) {
	for f() != nil {
	}
}

type Group struct{ running sync.WaitGroup }

func NewGroup() *Group { return new(Group) }

func (g *Group) Go(f func()) { g.running.Go(f) }
func (g *Group) Wait()       { g.running.Wait() }

func (g *Group) Err() error {
	g.Wait()
	return nil
}

// Ask returns when ctx ends.
func Ask(ctx context.Context) { <-ctx.Done() }

// A Feed calls its listeners in the background.
type Feed struct{ listeners []func() }

func (f *Feed) Listen(listener func()) { f.listeners = append(f.listeners, listener) }

func (f *Feed) Publish() {
	for _, listener := range f.listeners {
		time.AfterFunc(time.Millisecond, listener)
	}
}

// Deliver calls them now.
func (f *Feed) Deliver() {
	for _, listener := range f.listeners {
		listener()
	}
}

// Expire calls expired between lock and unlock, in the background.
func Expire(lock, unlock, expired func()) {
	go func() {
		lock()
		defer unlock()
		expired()
	}()
}

type Set map[string]bool

func (s Set) Insert(key string) { s[key] = true }

func (s Set) Add(key string) Set { return Set{key: len(s) > 0} }

type Stack struct{ items []string }

func (s *Stack) Push(item string) { s.items = append(s.items, item) }

type Queue struct {
	mu    sync.Mutex
	items []string
}

func (q *Queue) Push(item string) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.items = append(q.items, item)
}

// Walk holds the lock while it calls visit.
func (q *Queue) Walk(visit func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	visit()
}

type Row struct{ cells [8]int }

func (r *Row) Set(i, value int) { r.cells[i] = value }

type Keys struct{ mu sync.Mutex }

func (k *Keys) LockKey(string)   { k.mu.Lock() }
func (k *Keys) UnlockKey(string) { k.mu.Unlock() }

// A Desk hands out requests, each a channel for the answer.
type Desk struct{ Requests chan chan bool }

func (d *Desk) Put() {
	answer := make(chan bool)
	d.Requests <- answer
	<-answer
}

// Serve closes ready when it can be used.
func Serve(ready chan bool) error {
	close(ready)
	return nil
}

// A Job is run under the lock that it is given.
type Job struct{ Do func() }

func (j *Job) RunUnder(mu *sync.Mutex) {
	go func() {
		mu.Lock()
		defer mu.Unlock()
		j.Do()
	}()
}

func (k *Keys) LockWithin(time.Duration) { k.mu.Lock() }

// LockWithContext gives up when ctx ends.
func (k *Keys) LockWithContext(ctx context.Context) { <-ctx.Done() }

// Dump writes to w.
func Dump(w io.Writer) { io.WriteString(w, "all") }

// Coroutines run in turn, each with a Context.
type (
	Coroutines struct{}
	Context    interface{}
)

func (Coroutines) Go(f func(Context)) { f(nil) }

// Print holds the lock while it writes to w.
func (q *Queue) Print(w io.Writer) { q.Walk(func() { io.WriteString(w, "line") }) }

// A Line is a connection in memory.
type Line struct{ client, server net.Conn }

func (l *Line) Open()            { l.client, l.server = net.Pipe() }
func (l *Line) Accept() net.Conn { return l.server }
func (l *Line) Say(text string)  { io.WriteString(l.client, text) }

// Subscribe calls listener in the background.
func (f *Feed) Subscribe(listener func()) error {
	go listener()
	return nil
}
