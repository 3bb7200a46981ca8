// Package queue is a blocking queue with a pool of workers.
package queue

import (
	"context"
	"sync"
)

type Queue interface {
	Insert(item any)
	Remove() any
}

type list struct {
	ctx   context.Context
	cond  *sync.Cond
	items []any
}

func New(ctx context.Context) Queue {
	l := &list{ctx: ctx, cond: sync.NewCond(&sync.Mutex{})}
	context.AfterFunc(ctx, func() {
		l.cond.L.Lock()
		defer l.cond.L.Unlock()
		l.cond.Broadcast()
	})
	return l
}

func (l *list) Insert(item any) {
	l.cond.L.Lock()
	defer l.cond.L.Unlock()
	l.items = append(l.items, item)
	l.cond.Signal()
}

// Remove waits for an item. It returns nil if the context ends first.
func (l *list) Remove() any {
	l.cond.L.Lock()
	defer l.cond.L.Unlock()
	for len(l.items) == 0 {
		if l.ctx.Err() != nil {
			return nil
		}
		l.cond.Wait()
	}
	item := l.items[0]
	l.items = l.items[1:]
	return item
}

func CreateWorkers(ctx context.Context, n int, q Queue, handle func(any)) {
	for range n {
		go work(ctx, q, handle)
	}
}

func work(ctx context.Context, q Queue, handle func(any)) {
	for {
		next := q.Remove()
		select {
		case <-ctx.Done():
			return
		default:
			handle(next)
		}
	}
}
