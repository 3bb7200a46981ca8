//go:build driver

package model

import "testing"

type onePlate string

func (p onePlate) Plates() []string { return []string{string(p)} }

func TestRun(t *testing.T) {
	var f Fleet
	for _, name := range []string{"a", "b", "c", "d"} {
		f.depots = append(f.depots, &Depot{name, onePlate(name)})
	}
	if n := f.CountPlates(); n != 4 {
		t.Errorf("counted %d plates", n)
	}
}
