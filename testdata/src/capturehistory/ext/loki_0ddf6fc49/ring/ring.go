// Package ring stands in for a library that spreads calls over replicas.
package ring

import "context"

// DoUntilQuorum calls f for n replicas at once and returns when most have answered.
func DoUntilQuorum(ctx context.Context, n int, f func(context.Context) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	answers := make(chan error, n)
	for range n {
		go func() { answers <- f(ctx) }()
	}
	for range n/2 + 1 {
		if err := <-answers; err != nil {
			return err
		}
	}
	return nil
}
