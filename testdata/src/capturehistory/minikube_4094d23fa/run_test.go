//go:build driver

package model

import (
	"sync"
	"testing"
)

func TestRun(t *testing.T) {
	var checked sync.Map
	plain := fits
	defer func() { fits = plain }()
	fits = func(size, least, most int) bool {
		checked.Store(size, true)
		return plain(size, least, most)
	}
	t.Run("fits", TestFits)
	for _, size := range []int{1, 5, 9} {
		if _, ok := checked.Load(size); !ok {
			t.Errorf("size %d was never checked", size)
		}
	}
}
