package main

import "testing"

func TestDrop(t *testing.T) {
	m := map[string]int{"a": -1}
	for id, n := range m {
		if n < 0 {
			delete(m, id)
		}
	}
	if len(m) != 0 {
		t.Fail()
	}
}
