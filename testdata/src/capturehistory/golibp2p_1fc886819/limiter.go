package model

import (
	"context"
	"sync"
)

type fetchFunc func(ctx context.Context, mirror, file string) error

type job struct {
	ctx          context.Context
	mirror, file string
	out          chan error
}

// limiter bounds the downloads that run against each mirror.
type limiter struct {
	mu      sync.Mutex
	fetch   fetchFunc
	max     int
	running map[string]int
	backlog map[string][]*job
}

func newLimiter(fetch fetchFunc, max int) *limiter {
	return &limiter{fetch: fetch, max: max, running: map[string]int{}, backlog: map[string][]*job{}}
}

func (l *limiter) AddJob(j *job) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.running[j.mirror] >= l.max {
		l.backlog[j.mirror] = append(l.backlog[j.mirror], j)
		return
	}
	l.running[j.mirror]++
	go l.execute(j)
}

func (l *limiter) execute(j *job) {
	defer l.finished(j)
	err := l.fetch(j.ctx, j.mirror, j.file)
	select {
	case j.out <- err:
	case <-j.ctx.Done():
	}
}

func (l *limiter) finished(j *job) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if rest := l.backlog[j.mirror]; len(rest) > 0 {
		l.backlog[j.mirror] = rest[1:]
		go l.execute(rest[0])
		return
	}
	l.running[j.mirror]--
}
