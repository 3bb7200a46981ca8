//go:build go1.21

// Parallel subtests read the loop variable after the loop has ended, so all of them run the last case.
package model

import "testing"

type shelf struct{ size int }

type shelfCase struct {
	name  string
	check func(t *testing.T, open func(size int) (*shelf, error))
}

var cases = []shelfCase{{"small", checkSize(1)}, {"large", checkSize(100)}}

func checkSize(size int) func(*testing.T, func(int) (*shelf, error)) {
	return func(t *testing.T, open func(int) (*shelf, error)) {
		if s, err := open(size); err != nil || s.size != size {
			t.Fatalf("got %v, error %v", s, err)
		}
	}
}

func TestShelves(t *testing.T) {
	open := func(size int) (*shelf, error) { return &shelf{size}, nil }
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			//+ c := c
			t.Parallel()
			c.check(t, open)
		})
	}
}
