//go:build driver

package model

import "testing"

func TestRun(t *testing.T) {
	everStocked.Clear()
	t.Run("all", TestPantry)
	for _, item := range []string{"rice", "cumin", "tea"} {
		if _, ok := everStocked.Load(item); !ok {
			t.Errorf("the case for %s never ran", item)
		}
	}
}
