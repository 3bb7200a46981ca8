// Package pubsub delivers messages to subscribers.
package pubsub

import "context"

type Subscription struct{ inbox chan string }

func Subscribe() *Subscription { return &Subscription{inbox: make(chan string, 1)} }

func (s *Subscription) Deliver(text string) { s.inbox <- text }

func (s *Subscription) Next(ctx context.Context) (string, error) {
	select {
	case text := <-s.inbox:
		return text, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
