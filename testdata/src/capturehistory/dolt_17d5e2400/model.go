// The loop looks into the map without the lock while goroutines of
// earlier rounds store into it.
package model

import (
	"context"
	"io"
	"sync"

	"golang.org/x/sync/errgroup"
)

type Archive interface {
	Open(ctx context.Context, title string, pages int) (io.Closer, error)
}

type Shelf struct {
	onHand  map[string]io.Closer
	archive Archive
}

func (s Shelf) openAll(ctx context.Context, wanted map[string]int) (map[string]io.Closer, error) {
	books := make(map[string]io.Closer)
	giveBack := func() {
		for _, book := range books {
			book.Close()
		}
	}
	for title := range wanted {
		if book, ok := s.onHand[title]; ok {
			books[title] = book
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	var guard sync.Mutex
	for title, pages := range wanted {
		if _, have := books[title]; have { //-
			//+ guard.Lock()
			//+ _, have := books[title]
			//+ guard.Unlock()
			//+ if have {
			continue
		}
		group.Go(func() error {
			book, err := s.archive.Open(ctx, title, pages)
			if err != nil {
				return err
			}
			guard.Lock()
			books[title] = book
			guard.Unlock()
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		giveBack()
		return nil, err
	}
	return books, nil
}
