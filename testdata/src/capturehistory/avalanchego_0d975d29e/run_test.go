//go:build driver

package model

import (
	"path"
	"testing"
)

func TestRun(t *testing.T) {
	saved := cases
	defer func() { cases = saved }()
	cases = nil
	for _, c := range saved {
		cases = append(cases, shelfCase{c.name, func(t *testing.T, open func(int) (*shelf, error)) {
			if path.Base(t.Name()) != c.name {
				t.Errorf("ran case %s", c.name)
			}
			c.check(t, open)
		}})
	}
	t.Run("all", TestShelves)
}
