//go:build extra

package builds

type size = int

const (
	reversed = true
	weight   = 3
)
