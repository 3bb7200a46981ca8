package lib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"testing"
	"time"

	"capturerecall/other"
	"golang.org/x/sync/errgroup"
)

// == thanos 02ef5f7c8, missed
func reloads(t *testing.T, ctx context.Context, touch func()) {
	var wg sync.WaitGroup
	//+ var mu sync.Mutex
	wg.Add(2)
	count := 0
	startReloader(ctx, func() {
		//+ mu.Lock()
		//+ defer mu.Unlock()
		count++
		wg.Done()
	})
	use(other.Repeat(time.Second, ctx.Done(), func() error {
		//+ mu.Lock()
		//+ defer mu.Unlock()
		if count != 1 {
			return nil
		}
		return errors.New("reached")
	}))
	touch()
	wg.Wait()
}

// == etcd 10c9e238f
func barrier(t *testing.T, connect func() (other.Client, error)) {
	entered := make(chan bool)
	c, err := connect()
	if err != nil {
		t.Error(err)
	}
	for range 3 {
		go func() {
			//+ var err error
			if _, err = c.Call(context.TODO(), "enter"); err != nil {
				t.Error(err)
			}
			entered <- true
		}()
	}
	for range 3 {
		select {
		case <-entered:
		case <-time.After(time.Second):
			t.Fatal("late")
		}
	}
}

// == grpc-go 445b7284b
func untilRefused(t *testing.T, c other.Client) {
	late := false                                       //-
	time.AfterFunc(time.Second, func() { late = true }) //-
	//+ late, start := false, time.Now()
	for !late {
		ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
		if _, err := c.Call(ctx, ""); err != nil {
			cancel()
			break
		}
		cancel()
		//+ late = time.Since(start) > time.Second
	}
	if late {
		t.Fatal("never refused")
	}
}

// == tailscale 4f4dae32d, missed
var logging sync.Mutex

func logTo(buf *bytes.Buffer) func(string) {
	return func(line string) {
		//+ logging.Lock()
		//+ defer logging.Unlock()
		fmt.Fprintln(buf, line)
	}
}

func logsOfAConn(c *conn) {
	var buf bytes.Buffer
	c.logf = logTo(&buf)
	c.setKey()
}

// == restic 5756c96c9
func savesBlobs(s *saver) {
	var wg sync.WaitGroup
	//+ var mu sync.Mutex
	var results []int
	wg.Add(20)
	for i := range 20 {
		//+ mu.Lock()
		results = append(results, 0)
		//+ mu.Unlock()
		s.save(func(size int) {
			//+ mu.Lock()
			results[i] = size
			//+ mu.Unlock()
			wg.Done()
		})
	}
	wg.Wait()
}

// == syncthing b08b99e28
func tokens(t *testing.T, c *http.Client) {
	resp, err := c.Get("/")
	use(resp, err)
	t.Run("without", func(t *testing.T) {
		t.Parallel()
		resp, err = c.Get("/a") //-
		//+ resp, err := c.Get("/a")
		use(resp.StatusCode, err)
	})
	t.Run("with", func(t *testing.T) {
		t.Parallel()
		resp, err = c.Get("/b") //-
		//+ resp, err := c.Get("/b")
		use(resp.StatusCode, err)
	})
}

// == thanos bc56348cc, missed
func countingHandler() (func() int, *int, http.Handler) {
	var mu sync.Mutex
	count := 0
	read := func() int {
		mu.Lock()
		defer mu.Unlock()
		return count
	}
	return read, &count, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		w.WriteHeader(http.StatusOK)
		count++
	})
}

func shards(serve func(http.Handler), query func()) {
	read, count, h := countingHandler()
	serve(h)
	query()
	use(read, *count) //-
	//+ use(read(), count)
}

// == etcd bc6f5ad53
func proposals(t *testing.T, n *node) {
	var entries []string
	ticker := time.NewTicker(time.Second)
	//+ stop, done := make(chan bool), make(chan bool)
	go func() {
		//+ defer close(done)
		for {
			select {
			//+ case <-stop:
			//+ return
			case <-ticker.C:
			case batch := <-n.ready():
				for _, e := range batch {
					entries = append(entries, e)
				}
				n.advance()
			}
		}
	}()
	n.propose(context.TODO(), "a")
	time.Sleep(time.Millisecond)
	//+ close(stop)
	//+ <-done
	if len(entries) != 1 {
		t.Error(entries)
	}
}

// == buildkit d59eee298
func progress(c other.Client, tagged func(context.Context) (io.Closer, context.Context)) {
	g, ctx := errgroup.WithContext(context.Background())
	g.Go(func() error { return call(ctx, c, "save") })
	w, ctx := tagged(ctx)     //-
	use(call(ctx, c, "calc")) //-
	//+ w, inner := tagged(ctx)
	//+ use(call(inner, c, "calc"))
	w.Close()
	use(g.Wait())
}

// == nomad ea2f96e585
func fifo(t *testing.T, create func() (func() (io.Reader, error), error), open func() (io.Writer, error)) {
	openReader, err := create()
	use(err)
	var (
		reader io.Reader
		read   bytes.Buffer
		wg     sync.WaitGroup
	)
	wg.Add(1)
	go func() {
		defer wg.Done()
		//+ var err error
		reader, err = openReader()
		if err != nil {
			return
		}
		_, err = io.Copy(&read, reader)
		use(err)
	}()
	writer, err := open()
	use(err)
	writer.Write(nil)
	wg.Wait()
}
