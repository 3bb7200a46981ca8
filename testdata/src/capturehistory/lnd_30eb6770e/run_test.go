//go:build driver

package model

import (
	"sync/atomic"
	"testing"
)

func TestRun(t *testing.T) {
	var buyers atomic.Int32
	plain := newHaggler
	newHaggler = func(p party, limit int) *haggler {
		if p.Buying() {
			buyers.Add(1)
		}
		return plain(p, limit)
	}
	t.Cleanup(func() {
		newHaggler = plain
		if n := buyers.Load(); n != 1 {
			t.Errorf("the buyer's case ran %d times, want 1", n)
		}
	})
	t.Run("limit", TestPriceLimit)
}
