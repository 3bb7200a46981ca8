//go:build driver

package model

import (
	"context"
	"io"
	"testing"
	"time"
)

type flop string

func (f flop) Name() string { return string(f) }

func (f flop) Run(context.Context) ([]string, error) {
	time.Sleep(5 * time.Millisecond)
	return nil, io.EOF
}

func TestRun(t *testing.T) {
	jobs := []Job{flop("rye"), flop("spelt"), flop("oat")}
	if _, bad := Bake(t.Context(), jobs, 8, false); bad != 3 {
		t.Errorf("%d errors, want 3", bad)
	}
}
