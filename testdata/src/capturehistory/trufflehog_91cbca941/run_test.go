//go:build driver

package model

import (
	"context"
	"sync"
	"testing"
)

func TestRun(t *testing.T) {
	for range 20 {
		_, cancel := WithCancel(context.Background())
		var other sync.WaitGroup
		other.Go(cancel)
		cancel()
		other.Wait()
	}
}
