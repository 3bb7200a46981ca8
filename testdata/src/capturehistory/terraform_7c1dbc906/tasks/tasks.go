// Package tasks starts background work.
package tasks

import "context"

type nestedKey struct{}

// AsyncTask hands the given value to work, which runs in a new goroutine.
func AsyncTask[T any](ctx context.Context, value T, work func(context.Context, T)) {
	go func() {
		work(context.WithValue(ctx, nestedKey{}, true), value)
	}()
}
