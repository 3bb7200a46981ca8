//go:build !narrow

package builds

const strict = true

func limits() []uint64 { return nil }
