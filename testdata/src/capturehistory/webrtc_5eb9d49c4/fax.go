package model

import "io"

// Missing tells the sender that a page did not arrive.
type Missing struct{ Page int }

type Fax struct {
	pages  chan int
	notes  chan []any
	closed chan struct{}
}

func NewFaxPair() (sender, receiver *Fax) {
	pages, notes := make(chan int, 64), make(chan []any, 64)
	return &Fax{pages, notes, make(chan struct{})}, &Fax{pages, notes, make(chan struct{})}
}

func (f *Fax) WritePage(n int) error {
	f.pages <- n
	return nil
}

// Read returns the next notes from the other end.
func (f *Fax) Read() ([]any, error) {
	select {
	case notes := <-f.notes:
		return notes, nil
	case <-f.closed:
		return nil, io.EOF
	}
}

func (f *Fax) OnDocument(handler func(*Document)) { go handler(&Document{fax: f}) }

func (f *Fax) Close() error {
	close(f.closed)
	return nil
}

type Document struct {
	fax  *Fax
	next int
}

func (d *Document) ReadPage() int {
	n := <-d.fax.pages
	if n != d.next {
		d.fax.notes <- []any{Missing{d.next}}
	}
	d.next = n + 1
	return n
}
