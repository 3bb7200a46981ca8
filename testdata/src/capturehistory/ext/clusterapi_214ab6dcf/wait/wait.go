// Package wait polls a condition.
package wait

import (
	"context"
	"time"
)

func PollUntilContextTimeout(ctx context.Context, every, limit time.Duration, immediate bool, cond func(context.Context) (bool, error)) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	for first := true; ; first = false {
		if !first || !immediate {
			select {
			case <-time.After(every):
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		if ok, err := cond(ctx); ok || err != nil {
			return err
		}
	}
}
