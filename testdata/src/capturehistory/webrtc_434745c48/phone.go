package model

import (
	"io"
	"net"
	"sync"
)

// Phone is one end of a connection that carries named lines.
type Phone struct {
	mu       sync.Mutex
	onLine   func(*Line)
	incoming chan *Line
	outgoing chan *Line
}

func NewPhone() (*Phone, error) {
	return &Phone{outgoing: make(chan *Line, 8)}, nil
}

// OnLine sets the handler for lines that the other end creates.
func (p *Phone) OnLine(f func(*Line)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.onLine = f
}

func (p *Phone) CreateLine(name string) (*Line, error) {
	near, far := net.Pipe()
	p.outgoing <- &Line{name: name, conn: far}
	return &Line{name: name, conn: near, open: true}, nil
}

func (p *Phone) Close() error {
	close(p.outgoing)
	return nil
}

func (p *Phone) acceptLines() {
	for l := range p.incoming {
		<-p.announce(l)
		l.handleOpen()
	}
}

func (p *Phone) announce(l *Line) chan struct{} {
	p.mu.Lock()
	handler := p.onLine
	p.mu.Unlock()
	handled := make(chan struct{})
	go func() {
		if handler != nil {
			handler(l)
		}
		close(handled)
	}()
	return handled
}

// connectPair creates a first line and lets the callee accept lines.
func connectPair(caller, callee *Phone) error {
	if _, err := caller.CreateLine("greeting"); err != nil {
		return err
	}
	callee.incoming = caller.outgoing
	go callee.acceptLines()
	return nil
}

type Line struct {
	name   string
	conn   net.Conn
	mu     sync.Mutex
	open   bool
	onOpen func()
}

func (l *Line) Name() string { return l.name }

// OnOpen sets the handler that runs once the line is open.
func (l *Line) OnOpen(f func()) {
	l.mu.Lock()
	l.onOpen = f
	open := l.open
	l.mu.Unlock()
	if open {
		go f()
	}
}

func (l *Line) handleOpen() {
	l.mu.Lock()
	l.open = true
	handler := l.onOpen
	l.mu.Unlock()
	if handler != nil {
		go handler()
	}
}

// Detach hands over the line's raw stream.
func (l *Line) Detach() (io.ReadWriteCloser, error) { return l.conn, nil }
