package model

import (
	"context"
	"sync"
)

type answer struct {
	shelf string
	err   error
}

type query struct{ reply chan answer }

type workerFunc func(context.Context, <-chan query) error

type search struct {
	users   int
	cancel  func()
	queries chan query
}

// catalogue shares one worker among overlapping lookups of a title.
type catalogue struct {
	mu       sync.Mutex
	searches map[string]*search
	worker   workerFunc
}

func newCatalogue(w workerFunc) *catalogue {
	return &catalogue{searches: map[string]*search{}, worker: w}
}

func (c *catalogue) acquire(title string) (*search, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.searches[title]
	if s == nil {
		ctx, cancel := context.WithCancel(context.Background())
		s = &search{cancel: cancel, queries: make(chan query)}
		if err := c.worker(ctx, s.queries); err != nil {
			cancel()
			return nil, err
		}
		c.searches[title] = s
	}
	s.users++
	return s, nil
}

func (c *catalogue) release(title string, s *search) {
	c.mu.Lock()
	if s.users--; s.users == 0 {
		s.cancel()
		close(s.queries)
		delete(c.searches, title)
	}
	c.mu.Unlock()
}

func (s *search) ask(ctx context.Context) (string, error) {
	q := query{reply: make(chan answer, 1)}
	select {
	case s.queries <- q:
	case <-ctx.Done():
		return "", ctx.Err()
	}
	select {
	case a := <-q.reply:
		return a.shelf, a.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func (c *catalogue) Lookup(ctx context.Context, title string) (string, error) {
	s, err := c.acquire(title)
	if err != nil {
		return "", err
	}
	defer c.release(title, s)
	return s.ask(ctx)
}
