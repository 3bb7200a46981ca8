//go:build driver

package model

import (
	"context"
	"io"
	"strconv"
	"testing"
)

type cellar struct{}

func (cellar) Open(context.Context, string, int) (io.Closer, error) { return io.NopCloser(nil), nil }

func TestRun(t *testing.T) {
	wanted := map[string]int{}
	for n := range 6 {
		wanted[strconv.Itoa(n)] = n
	}
	for range 30 {
		books, err := Shelf{archive: cellar{}}.openAll(t.Context(), wanted)
		if err != nil || len(books) != len(wanted) {
			t.Fatal(len(books), err)
		}
	}
}
