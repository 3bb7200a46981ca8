// Package memo caches prices and knows which are still being worked out.
package memo

import (
	"errors"
	"sync"
	"time"
)

type Cache struct {
	mu     sync.RWMutex
	busy   map[string]bool
	prices map[string]int
}

func New() *Cache { return &Cache{busy: map[string]bool{}, prices: map[string]int{}} }

// Get polls until the item is no longer in progress.
func (c *Cache) Get(item string) int {
	for {
		c.mu.RLock()
		busy, price := c.busy[item], c.prices[item]
		c.mu.RUnlock()
		if !busy {
			return price
		}
		time.Sleep(10 * time.Microsecond)
	}
}

func (c *Cache) Put(item string, price int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.prices[item] = price
}

func (c *Cache) MarkInProgress(item string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.busy[item] {
		return errors.New("marked twice")
	}
	c.busy[item] = true
	return nil
}

func (c *Cache) MarkNotInProgress(item string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.busy, item)
}
