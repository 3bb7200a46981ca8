package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	progressDelay    = time.Second // a short run shows none
	progressInterval = 100 * time.Millisecond
)

// A progress is one line on a terminal that says how far a long run has come.
type progress struct {
	line    atomic.Pointer[string]
	done    chan struct{}
	once    sync.Once
	drawing sync.WaitGroup
}

func startProgress(to *os.File) *progress {
	p := &progress{done: make(chan struct{})}
	p.line.Store(new("funclint: listing packages"))
	if isTerminal(to) {
		p.drawing.Go(func() { p.draw(to) })
	}
	return p
}

func (p *progress) set(what string, done, total int) {
	p.line.Store(new(fmt.Sprintf("funclint: %d of %d %s", done, total, what)))
}

// stop erases the line, for good.
func (p *progress) stop() {
	p.once.Do(func() { close(p.done) })
	p.drawing.Wait()
}

func (p *progress) draw(to *os.File) {
	width := 0
	for wait := progressDelay; ; wait = progressInterval {
		select {
		case <-p.done:
			if width > 0 {
				_, _ = to.WriteString("\r" + strings.Repeat(" ", width) + "\r")
			}
			return
		case <-time.After(wait):
			line := *p.line.Load()
			width = max(width, len(line))
			_, _ = fmt.Fprintf(to, "\r%-*s", width, line)
		}
	}
}
