// Package ops has a rewrite that spans two files.
package ops

type operation interface{ apply(a, b int) int }

type plus struct{}

func (plus) apply(a, b int) int { return a + b }
