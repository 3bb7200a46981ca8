//go:build driver

package model

import (
	"testing"
	"time"
)

func TestRun(t *testing.T) {
	Retry(5*time.Millisecond, func() *Failure {
		time.Sleep(30 * time.Millisecond)
		return nil
	})
	time.Sleep(60 * time.Millisecond)
}
