// Package relay passes requests along a chain of handlers.
package relay

import "sync"

type Request struct{ Size int }

type Replies interface{ Next() (done bool, err error) }

type AsyncRoundTripper interface {
	RoundTrip(Request) (Replies, error)
}

type AsyncRoundTripperFunc func(Request) (Replies, error)

func (f AsyncRoundTripperFunc) RoundTrip(r Request) (Replies, error) { return f(r) }

type AsyncMiddleware interface {
	Wrap(AsyncRoundTripper) AsyncRoundTripper
}

type AsyncMiddlewareFunc func(AsyncRoundTripper) AsyncRoundTripper

func (f AsyncMiddlewareFunc) Wrap(next AsyncRoundTripper) AsyncRoundTripper { return f(next) }

type stream struct{ outcomes chan error }

func (s *stream) Next() (bool, error) {
	err, open := <-s.outcomes
	return !open, err
}

// NewAsyncFanOut returns at once, while workers pass the parts on to next.
func NewAsyncFanOut(workers int, parts <-chan Request, next AsyncRoundTripper) Replies {
	out := &stream{outcomes: make(chan error)}
	busy := &sync.WaitGroup{}
	for range workers {
		busy.Add(1)
		go func() {
			defer busy.Done()
			for part := range parts {
				_, err := next.RoundTrip(part)
				out.outcomes <- err
			}
		}()
	}
	go func() {
		busy.Wait()
		close(out.outcomes)
	}()
	return out
}
