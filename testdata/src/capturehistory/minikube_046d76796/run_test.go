//go:build driver

package model

import "testing"

func TestRun(t *testing.T) {
	for range 5 {
		t.Run("print", TestPrintPage)
	}
}
