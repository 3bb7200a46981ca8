// The test adds to the gates map while downloads it has already queued read
// that map in the limiter's goroutines.
package model

import (
	"context"
	"errors"
	//+ "sync"
	"testing"
	"time"
)

func queueFiles(ctx context.Context, l *limiter, mirror string, files []string, out chan error) {
	for _, f := range files {
		l.AddJob(&job{ctx: ctx, mirror: mirror, file: f, out: out})
	}
}

func TestStalledMirrors(t *testing.T) {
	//+ var mu sync.Mutex
	gates := make(map[string]chan struct{})
	fetch := func(ctx context.Context, mirror, file string) error {
		if file == "index" {
			return nil
		}
		<-gates[mirror] //-
		//+ mu.Lock()
		//+ gate := gates[mirror]
		//+ mu.Unlock()
		//+ <-gate
		return errors.New("mirror stalled")
	}
	l := newLimiter(fetch, 2)

	files := []string{"a.iso", "b.iso"}
	mirrors := []string{"north", "south"}
	ctx := context.Background()
	out := make(chan error)

	for _, m := range mirrors {
		gates[m] = make(chan struct{})
		//+ }
		//+ for _, m := range mirrors {
		queueFiles(ctx, l, m, files, out)
	}
	l.AddJob(&job{ctx: ctx, mirror: mirrors[1], file: "index", out: out})

	select {
	case <-out:
		t.Fatal("a download ended early")
	case <-time.After(20 * time.Millisecond):
	}

	gates[mirrors[0]] <- struct{}{}
	select {
	case err := <-out:
		if err == nil {
			t.Fatal("a stalled download succeeded")
		}
	case <-time.After(time.Second):
		t.Fatal("no download ended")
	}
}
