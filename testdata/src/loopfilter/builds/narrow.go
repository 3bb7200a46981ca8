//go:build narrow

package builds

const strict = false

func limits() []uint32 { return nil }
