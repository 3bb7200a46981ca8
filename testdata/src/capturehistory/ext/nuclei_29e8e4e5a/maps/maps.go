// Package maps holds a map with a lock.
package maps

import (
	"maps"
	"sync"
)

type SyncLockMap[K comparable, V any] struct {
	mu sync.RWMutex
	m  map[K]V
}

func NewSyncLockMap[K comparable, V any]() *SyncLockMap[K, V] {
	return &SyncLockMap[K, V]{m: map[K]V{}}
}

func (s *SyncLockMap[K, V]) Set(k K, v V) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.m[k] = v
	return nil
}

// GetAll returns a copy of the contents.
func (s *SyncLockMap[K, V]) GetAll() map[K]V {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return maps.Clone(s.m)
}
