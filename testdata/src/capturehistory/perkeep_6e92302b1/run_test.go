//go:build driver

package model

import "testing"

func TestRun(t *testing.T) {
	d := &depot{map[string]int{"a": 1, "b": 10, "c": 100}}
	out := make(chan weighed, 3)
	if err := d.weighAll(out, []string{"a", "b", "c"}); err != nil {
		t.Fatal(err)
	}
	close(out)
	total := 0
	for w := range out {
		total += w.weight
	}
	if total != 111 {
		t.Fatalf("got a total of %d", total)
	}
}
