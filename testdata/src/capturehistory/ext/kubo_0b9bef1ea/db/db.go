// Package db stands in for a storage library.
package db

type Store interface{ Query(q string) Cursor }

type Cursor interface {
	Next() <-chan string
	Close()
	Closed() <-chan struct{}
}

type cursor struct {
	rows   <-chan string
	closed chan struct{}
}

func ResultsWithChan(q string, rows <-chan string) Cursor {
	return &cursor{rows, make(chan struct{})}
}

func (c *cursor) Next() <-chan string     { return c.rows }
func (c *cursor) Close()                  { close(c.closed) }
func (c *cursor) Closed() <-chan struct{} { return c.closed }
