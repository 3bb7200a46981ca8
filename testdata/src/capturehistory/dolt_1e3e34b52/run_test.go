//go:build driver

package model

import (
	"slices"
	"testing"
	"time"

	"capturehistory/dolt_1e3e34b52/disk"
)

func TestRun(t *testing.T) {
	m := &Meter{store: &disk.Store{Read: func(key string) string {
		time.Sleep(5 * time.Millisecond)
		return key
	}}}
	got, err := m.ReadMany(t.Context(), []string{"1", "2", "3", "4"})
	if err != nil || !slices.Equal(got, []int{1, 2, 3, 4}) {
		t.Fatal(got, err)
	}
}
