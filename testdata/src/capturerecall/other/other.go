// Package other stands for the other packages of the modelled projects.
package other

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

type Client interface {
	Call(context.Context, string) (string, error)
	Recv() (string, error)
	Write([]byte) (int, error)
}

func Repeat(every time.Duration, stop <-chan struct{}, f func() error) error {
	for {
		if err := f(); err != nil {
			return err
		}
		select {
		case <-stop:
			return nil
		case <-time.After(every):
		}
	}
}

type Logger struct {
	mu  sync.Mutex
	out func(string)
}

var Log = new(Logger)

func (l *Logger) SetOutput(f func(string)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.out = f
}

type Visitor interface{ Visit(string) []string }

type VisitorFunc func(string) []string

func (f VisitorFunc) Visit(s string) []string { return f(s) }

func Chain(all ...Visitor) VisitorFunc {
	return func(s string) (next []string) {
		for _, v := range all {
			next = append(next, v.Visit(s)...)
		}
		return next
	}
}

func Dispatch(v Visitor, names ...string) error {
	var g errgroup.Group
	for _, name := range names {
		g.Go(func() error { return Dispatch(v, v.Visit(name)...) })
	}
	return g.Wait()
}
