//go:build go1.21

package lib

import (
	"context"
	"sync"
	"testing"
	"time"

	"capturerecall/other"
	"golang.org/x/sync/errgroup"
)

// == containerd 485020ca8
func allStats(ctx context.Context, c other.Client, boxes []string) []string {
	stats := make([]string, len(boxes))
	var wg sync.WaitGroup
	for i, box := range boxes {
		i := i
		//+ box := box
		wg.Add(1)
		go func() {
			defer wg.Done()
			stats[i], _ = c.Call(ctx, box)
		}()
	}
	wg.Wait()
	return stats
}

// == buildkit 4c0ca1719
type sandbox struct{ undo []func() error }

func newSandbox(mounts []interface{ Close() error }) *sandbox {
	s := &sandbox{}
	for _, m := range mounts {
		//+ m := m
		s.undo = append(s.undo, func() error { return m.Close() })
	}
	return s
}

// == compose 5f09e330f
func converge(ctx context.Context, c other.Client, running []string, wanted string) error {
	g, _ := errgroup.WithContext(ctx)
	for _, name := range running {
		//+ name := name
		if name != wanted {
			g.Go(func() error { return call(ctx, c, name) })
			continue
		}
		use(name)
	}
	return g.Wait()
}

// == etcd 5f21b557e
func watchCases(t *testing.T, c other.Client, cases []struct{ puts, events []string }) {
	for i, tc := range cases {
		//+ sent := make(chan bool, 1)
		go func() {
			for _, key := range tc.puts {
				if _, err := c.Call(context.TODO(), key); err != nil {
					t.Errorf("case %d: %v", i, err)
				}
			}
			//+ sent <- true
		}()
		for _, want := range tc.events {
			if got, _ := c.Recv(); got != want {
				t.Errorf("case %d: %s", i, got)
			}
		}
		//+ <-sent
	}
}

// == nomad 6362e32161
func download(ctx context.Context, c other.Client, urls map[string]string) error {
	slots := make(chan int, 5)
	g, _ := errgroup.WithContext(ctx)
	for version, url := range urls {
		target := "bin/" + version
		//+ url := url
		g.Go(func() error {
			slots <- 1
			defer func() { <-slots }()
			return call(ctx, c, url+target)
		})
	}
	return g.Wait()
}

// == compose 998dbf79f
func awaitAll(ctx context.Context, c other.Client, needs map[string]bool) error {
	g, _ := errgroup.WithContext(ctx)
	for name, healthy := range needs {
		//+ name, healthy := name, healthy
		g.Go(func() error {
			ticker := time.NewTicker(time.Second)
			defer ticker.Stop()
			for {
				<-ticker.C
				if !healthy || call(ctx, c, name) == nil {
					return nil
				}
			}
		})
	}
	return g.Wait()
}

// == compose dc211b178
func removeAll(ctx context.Context, c other.Client, g *errgroup.Group, names []string) {
	for _, name := range names {
		//+ name := name
		g.Go(func() error { return call(ctx, c, name) })
	}
}

// == etcd e5ddc9122, missed
func fatalWithStacks(t *testing.T, why string) { t.Fatal(why) }

func blockedWrites(t *testing.T, begin func() interface{ End() }, writes []func()) {
	for _, write := range writes {
		//+ write := write
		txn := begin()
		done := make(chan bool, 1)
		go func() {
			write()
			done <- true
		}()
		select {
		case <-done:
			t.Fatal("not blocked")
		case <-time.After(time.Millisecond):
		}
		txn.End()
		select {
		case <-done:
		case <-time.After(time.Second):
			fatalWithStacks(t, "still blocked")
		}
	}
}
