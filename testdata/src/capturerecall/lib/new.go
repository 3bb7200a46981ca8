// Package lib has small models of capture bugs that public projects have fixed,
// each under a heading that names the commit. The corrected twin lacks the lines
// that end in a minus, and has those that start with a plus.
package lib

import (
	"bytes"
	"context"
	"regexp"
	"sync"
	"time"

	"capturerecall/other"
	"golang.org/x/sync/errgroup"
)

func use(...any) {}

func call(ctx context.Context, c other.Client, what string) error {
	_, err := c.Call(ctx, what)
	return err
}

type reloader struct{ reload func() }

func startReloader(ctx context.Context, reload func()) { (&reloader{reload}).start(ctx) }

func (r *reloader) start(ctx context.Context) {
	check := func() { r.reload() }
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(time.Second):
				check()
			}
		}
	}()
}

type conn struct{ logf func(string) }

func (c *conn) setKey() {
	go c.refresh()
	c.logf("new key")
}

func (c *conn) refresh() { c.logf("refreshed") }

type job struct{ done func(int) }

type saver struct{ jobs chan<- job }

func newSaver(g *errgroup.Group, workers int) *saver {
	jobs := make(chan job)
	for range workers {
		g.Go(func() error { return work(jobs) })
	}
	return &saver{jobs}
}

func work(jobs <-chan job) error {
	for j := range jobs {
		j.done(1)
	}
	return nil
}

func (s *saver) save(done func(int)) { s.jobs <- job{done} }

type node struct {
	batches   chan []string
	proposals chan string
	advanced  chan struct{}
}

func (n *node) ready() <-chan []string { return n.batches }
func (n *node) advance()               { n.advanced <- struct{}{} }

func (n *node) propose(ctx context.Context, entry string) {
	select {
	case n.proposals <- entry:
	case <-ctx.Done():
	}
}

// == rclone 2f6a6c823, missed
func captureOutput(run func()) []byte {
	//+ var mu sync.Mutex
	buf := &bytes.Buffer{}
	other.Log.SetOutput(func(line string) {
		//+ mu.Lock()
		//+ defer mu.Unlock()
		buf.WriteString(line)
	})
	defer other.Log.SetOutput(nil)
	run()
	//+ mu.Lock()
	//+ defer mu.Unlock()
	return buf.Bytes()
}

// == nats-server 5271be49e, missed
func snapshot(c other.Client, borrowed []byte) {
	//+ request := string(borrowed)
	go func() {
		use(call(context.TODO(), c, "snapshot"))
		use(string(borrowed)) //-
		//+ use(request)
	}()
}

func readLoop(c other.Client, read func([]byte) int, deliver func(other.Client, []byte)) {
	buf := make([]byte, 512)
	for {
		deliver(c, buf[:read(buf)])
	}
}

// == nomad 6478a93aca
func detected(ctx context.Context, drivers map[string]other.Client) []string {
	//+ var mu sync.Mutex
	var found []string
	var wg sync.WaitGroup
	for name, driver := range drivers {
		wg.Add(1)
		go func(name string, driver other.Client) {
			defer wg.Done()
			if state, _ := driver.Recv(); state != "undetected" {
				//+ mu.Lock()
				found = append(found, name)
				//+ mu.Unlock()
			}
		}(name, driver)
	}
	wg.Wait()
	return found
}

// == buildkit 64cb4d44f
func prune(parent context.Context, workers []other.Client) error {
	g, ctx := errgroup.WithContext(parent)
	for _, w := range workers {
		func(w other.Client) {
			g.Go(func() error { return call(ctx, w, "prune") })
		}(w)
	}
	outer, ctx := errgroup.WithContext(parent) //-
	//+ outer, _ := errgroup.WithContext(parent)
	outer.Go(func() error { return g.Wait() })
	return outer.Wait()
}

// == thanos 6580e3962
type tenants struct {
	mu  sync.Mutex
	all map[string]other.Client
}

func (t *tenants) prune(ctx context.Context) {
	t.mu.Lock()
	defer t.mu.Unlock()
	var wg sync.WaitGroup
	//+ var mu sync.Mutex
	//+ var pruned []string
	for id, db := range t.all {
		wg.Add(1)
		go func(id string, db other.Client) {
			defer wg.Done()
			if call(ctx, db, "prune") == nil {
				delete(t.all, id) //-
				//+ mu.Lock()
				//+ defer mu.Unlock()
				//+ pruned = append(pruned, id)
			}
		}(id, db)
	}
	wg.Wait()
	//+ for _, id := range pruned { delete(t.all, id) }
}

// == etcd 6fd984fd6, missed
type recorder struct {
	mu      sync.Mutex
	watches []struct{ seen []string }
}

func (r *recorder) watch(events <-chan string) <-chan string {
	out := make(chan string)
	r.mu.Lock()
	r.watches = append(r.watches, struct{ seen []string }{})
	index := len(r.watches) - 1
	r.mu.Unlock()
	go func() {
		defer close(out)
		for e := range events {
			//+ r.mu.Lock()
			r.watches[index].seen = append(r.watches[index].seen, e)
			//+ r.mu.Unlock()
			out <- e
		}
	}()
	return out
}

// == hugo 8a979d54d
type buster struct {
	compiled func(string) func(string) bool
}

func (b *buster) compile(source, target *regexp.Regexp) {
	b.compiled = func(changed string) func(string) bool {
		match := source.MatchString(changed)
		if !match {
			return nil
		}
		return func(key string) bool {
			match = target.MatchString(key) //-
			//+ match := target.MatchString(key)
			use(key, match)
			return match
		}
	}
}

// == compose a73dce44b
func pullInOrder(ctx context.Context, c other.Client, names []string, ids map[string]string) error {
	g, ctx := errgroup.WithContext(ctx)
	pulled := make([]string, len(names))
	for i, name := range names {
		g.Go(func() error {
			id, err := c.Call(ctx, name)
			pulled[i] = id
			return err
		})
	}
	//+ use(g.Wait())
	for i, name := range names {
		if pulled[i] != "" {
			ids[name] = pulled[i]
		}
	}
	return g.Wait()
}

// == compose b96dc49bc
func inspect(ctx context.Context, c other.Client, ids []string) (map[string]string, error) {
	images := map[string]string{}
	//+ mu := sync.Mutex{}
	g, ctx := errgroup.WithContext(ctx)
	for _, id := range ids {
		g.Go(func() error {
			image, err := c.Call(ctx, id)
			if err != nil {
				return err
			}
			//+ mu.Lock()
			images[id] = image
			//+ mu.Unlock()
			return nil
		})
	}
	err := g.Wait()
	return images, err
}

// == compose bf6b44726
func pull(ctx context.Context, c other.Client, limit int, services map[string]string) error {
	g, ctx := errgroup.WithContext(ctx)
	g.SetLimit(limit)
	pulled := map[string]string{}
	//+ var mu sync.Mutex
	for name, image := range services {
		g.Go(func() error {
			id, err := c.Call(ctx, image)
			//+ mu.Lock()
			//+ defer mu.Unlock()
			pulled[name] = id
			return err
		})
	}
	err := g.Wait()
	use(pulled)
	return err
}

// == buildkit dad0cead5, missed
type options struct{ lookUp func(string) []string }

func convert(stages []string, opt options) (map[string]bool, error) {
	info := &struct{ deps map[string]bool }{}
	//+ var mu sync.Mutex
	lookUp := opt.lookUp
	opt.lookUp = func(name string) []string {
		deps := lookUp(name)
		//+ mu.Lock()
		//+ defer mu.Unlock()
		for _, dep := range deps {
			if info.deps == nil {
				info.deps = map[string]bool{}
			}
			info.deps[dep] = true
		}
		return deps
	}
	var g errgroup.Group
	for _, stage := range stages {
		func(stage string) {
			g.Go(func() error {
				use(opt.lookUp(stage))
				return nil
			})
		}(stage)
	}
	err := g.Wait()
	return info.deps, err
}

// == buildkit e210ffc72, missed
type checker struct{ images map[string]bool }

func (c *checker) register(layer string) {
	if layer != "" {
		c.images[layer] = true
	}
}

func layers(found func(string)) other.VisitorFunc {
	return func(name string) []string {
		found(name)
		return nil
	}
}

func (c *checker) load(images []string) {
	//+ var mu sync.Mutex
	for _, image := range images {
		use(other.Dispatch(other.Chain(layers(func(layer string) {
			//+ mu.Lock()
			//+ defer mu.Unlock()
			c.register(layer)
		})), image))
	}
}
