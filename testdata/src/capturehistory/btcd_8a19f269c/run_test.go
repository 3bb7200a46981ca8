//go:build driver

package model

import (
	"slices"
	"testing"
)

func TestRun(t *testing.T) {
	if err := CheckTickets(slices.Repeat([]string{"valid"}, 20)); err != nil {
		t.Fatal(err)
	}
}
