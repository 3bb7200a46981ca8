//go:build driver

package model

import (
	"slices"
	"testing"

	"capturehistory/tempo_525e0cecb/crates"
)

func TestRun(t *testing.T) {
	all := []crates.Crate{{{Grams: 10}}, {{Grams: 20}}, {{Grams: 30}}, {{Grams: 40}}}
	for range 10 {
		got, err := crates.Weigh(Compile(5), all)
		if err != nil || !slices.Equal(got, []int{10, 20, 30, 40}) {
			t.Fatal(got, err)
		}
	}
}
