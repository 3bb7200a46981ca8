//go:build driver

package model

import (
	"context"
	"io"
	"testing"
	"time"
)

func TestRun(t *testing.T) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Millisecond)
	defer cancel()
	if Convert(ctx, "holiday.mov", io.Discard) == nil {
		t.Error("a killed encoder reported success")
	}
	time.Sleep(10 * time.Millisecond)
}
