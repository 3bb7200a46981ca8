// Package disk is a store that reads with several goroutines.
package disk

import (
	"context"
	"sync/atomic"

	"capturehistory/dolt_1e3e34b52/blobs"
	"golang.org/x/sync/errgroup"
)

type Store struct{ Read func(key string) string }

func (s *Store) GetMany(ctx context.Context, keys []string, found func(*blobs.Blob)) error {
	group, ctx := errgroup.WithContext(ctx)
	s.startReaders(ctx, group, keys, found)
	return group.Wait()
}

func (s *Store) startReaders(ctx context.Context, group *errgroup.Group, keys []string, found func(*blobs.Blob)) {
	var taken atomic.Int32
	reader := func() error {
		for ctx.Err() == nil {
			n := int(taken.Add(1)) - 1
			if n >= len(keys) {
				return nil
			}
			found(&blobs.Blob{Key: keys[n], Text: s.Read(keys[n])})
		}
		return ctx.Err()
	}
	for range 4 {
		group.Go(reader)
	}
}
