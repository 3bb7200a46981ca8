//go:build driver

package model

import "testing"

func TestRun(t *testing.T) {
	w := NewWorkshop(func(error) {})
	go w.Run(t.Context())
	for range 20 {
		if err := w.DoSync(t.Context(), func() error { return nil }); err != nil {
			t.Fatal(err)
		}
	}
}
