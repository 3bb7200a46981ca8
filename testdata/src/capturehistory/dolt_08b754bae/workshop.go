package model

import (
	"context"
	"sync"
)

type order struct {
	task func() error
	done chan struct{}
}

type request struct {
	order order
	reply chan error
}

// A Workshop runs orders one at a time.
type Workshop struct {
	desk   chan request
	bench  chan order
	shut   chan struct{}
	report func(error)
}

func NewWorkshop(report func(error)) *Workshop {
	return &Workshop{make(chan request), make(chan order), make(chan struct{}), report}
}

func (w *Workshop) Run(ctx context.Context) {
	defer close(w.shut)
	var staff sync.WaitGroup
	staff.Add(2)
	go func() {
		defer staff.Done()
		w.schedule(ctx)
	}()
	go func() {
		defer staff.Done()
		w.work(ctx)
	}()
	staff.Wait()
}

func (w *Workshop) submit(task func() error) (order, error) {
	o := order{task: task, done: make(chan struct{})}
	if err := w.ask(request{order: o, reply: make(chan error, 1)}); err != nil {
		return order{}, err
	}
	return o, nil
}

func (w *Workshop) ask(r request) error {
	select {
	case w.desk <- r:
		return <-r.reply
	case <-w.shut:
		return ErrShut
	}
}

func (w *Workshop) schedule(ctx context.Context) {
	var backlog []order
	for {
		var bench chan order
		var first order
		if len(backlog) > 0 {
			bench, first = w.bench, backlog[0]
		}
		select {
		case r := <-w.desk:
			backlog = append(backlog, r.order)
			r.reply <- nil
		case bench <- first:
			backlog = backlog[1:]
		case <-ctx.Done():
			return
		}
	}
}

func (w *Workshop) work(ctx context.Context) {
	for {
		select {
		case o := <-w.bench:
			if err := o.task(); err != nil {
				w.report(err)
			}
			close(o.done)
		case <-ctx.Done():
			return
		}
	}
}
