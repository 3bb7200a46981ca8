//go:build go1.21

// Parallel subtests capture the loop variable, so all of them check the last case.
package model

import "testing"

func TestFits(t *testing.T) {
	cases := []struct {
		name              string
		size, least, most int
		want              bool
	}{
		{"too small", 1, 3, 7, false},
		{"in the middle", 5, 3, 7, true},
		{"too large", 9, 3, 7, false},
	}

	for _, c := range cases {
		//+ c := c
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if got := fits(c.size, c.least, c.most); got != c.want {
				t.Errorf("got %t, want %t", got, c.want)
			}
		})
	}
}
