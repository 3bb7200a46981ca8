package model

import (
	"io"
	"strings"
	"sync"
)

type follower struct {
	io.Writer
	done chan struct{}
}

type Diary struct {
	mu        sync.Mutex
	lines     []string
	followers []*follower
}

func NewDiary() *Diary { return &Diary{} }

func (d *Diary) Add(line string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lines = append(d.lines, line+"\n")
}

// WriteLinesTo writes the lines from the given one on and blocks until Close.
func (d *Diary) WriteLinesTo(w io.Writer, from int) error {
	f, err := d.addFollower(w, from)
	if err != nil {
		return err
	}
	<-f.done
	return nil
}

func (d *Diary) addFollower(w io.Writer, from int) (*follower, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if _, err := w.Write([]byte(strings.Join(d.lines[from:], ""))); err != nil {
		return nil, err
	}
	f := &follower{Writer: w, done: make(chan struct{})}
	d.followers = append(d.followers, f)
	return f, nil
}

func (d *Diary) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, f := range d.followers {
		close(f.done)
	}
	d.followers = nil
}
