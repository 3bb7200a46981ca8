// A hook that runs on another goroutine assigns the cursor. The test reads it
// after a signal that is sent before the hook is called.
package model

import (
	"testing"

	"example.com/ext/kubo_0b9bef1ea/db"
)

type catalogue struct{ store db.Store }

func (c *catalogue) Titles() (all []string) {
	cur := c.store.Query("titles")
	defer cur.Close()
	for row := range cur.Next() {
		all = append(all, row)
	}
	return all
}

type hookedStore struct{ hook func(string) db.Cursor }

func (s *hookedStore) SetFunc(f func(string) db.Cursor) { s.hook = f }

func (s *hookedStore) Query(q string) db.Cursor { return s.hook(q) }

func TestTitlesWait(t *testing.T) {
	store := &hookedStore{}
	cat := &catalogue{store: store}
	begun := make(chan struct{}, 1)
	ended := make(chan struct{}, 1)
	list := func() {
		begun <- struct{}{}
		cat.Titles()
		ended <- struct{}{}
	}

	var cursor db.Cursor
	//+ assigned := make(chan struct{})
	rows := make(chan string)
	store.SetFunc(func(q string) db.Cursor {
		cursor = db.ResultsWithChan(q, rows)
		//+ assigned <- struct{}{}
		return cursor
	})

	go list()

	<-begun
	//+ <-assigned
	select {
	case <-ended:
		t.Fatal("the listing ended early")
	case <-cursor.Closed():
		t.Fatal("the cursor closed early")
	default:
	}

	rows <- "atlas"
	close(rows)
	<-ended
	<-cursor.Closed()
}
