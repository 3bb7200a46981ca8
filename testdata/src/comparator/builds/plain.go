//go:build !extra

package builds

type size = string

const (
	reversed = false
	weight   = 2
)
