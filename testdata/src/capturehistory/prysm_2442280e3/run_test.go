//go:build driver

package model

import (
	"context"
	"testing"
)

func TestRun(t *testing.T) {
	d := &Depot{stock: map[string]int{}}
	for range 20 {
		if err := d.Receive(context.Background(), "tea"); err != nil {
			t.Fatal(err)
		}
	}
}
