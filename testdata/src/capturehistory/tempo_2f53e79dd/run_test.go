//go:build driver

package model

import (
	"context"
	"testing"
	"time"
)

type slowDrawer string

func (d slowDrawer) Labels(_ context.Context, each func(string)) error {
	each(string(d))
	time.Sleep(5 * time.Millisecond)
	return nil
}

func (slowDrawer) Match(context.Context, string, func(string)) error { return nil }

func TestRun(t *testing.T) {
	c := &Cabinet{name: "office", drawers: []Drawer{slowDrawer("a"), slowDrawer("b"), slowDrawer("c")}}
	if _, err := c.Labels(t.Context(), ""); err != nil {
		t.Fatal(err)
	}
}
