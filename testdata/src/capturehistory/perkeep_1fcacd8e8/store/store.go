// Package store keeps notes.
package store

import (
	"context"
	"sync"
)

type Store struct {
	mu    sync.RWMutex
	cache *Cache
}

// Cache is guarded by the lock of its Store.
type Cache struct{ notes []string }

func New() *Store { return &Store{} }

func (s *Store) RLock() { s.mu.RLock() }

func (s *Store) RUnlock() { s.mu.RUnlock() }

func (s *Store) KeepInMemory() (*Cache, error) {
	s.cache = &Cache{}
	return s.cache, nil
}

func (s *Store) Receive(note string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cache != nil {
		s.cache.notes = append(s.cache.notes, note)
	}
}

func (c *Cache) EnumerateNotes(ctx context.Context, out chan<- string) error {
	defer close(out)
	for _, note := range c.notes {
		select {
		case out <- note:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
