package model

import "capturehistory/tempo_928537489/relay"

type asyncSplitter struct {
	fallback int
	next     relay.AsyncRoundTripper
}

func newAsyncSplitter(fallback int) relay.AsyncMiddleware {
	return relay.AsyncMiddlewareFunc(func(next relay.AsyncRoundTripper) relay.AsyncRoundTripper {
		return asyncSplitter{fallback, next}
	})
}

func (s asyncSplitter) RoundTrip(r relay.Request) (relay.Replies, error) {
	if r.Size == 0 {
		r.Size = s.fallback
	}
	parts := make(chan relay.Request, 1)
	parts <- r
	close(parts)
	return relay.NewAsyncFanOut(3, parts, s.next), nil
}
