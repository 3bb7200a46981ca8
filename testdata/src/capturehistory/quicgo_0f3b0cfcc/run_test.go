//go:build driver

package model

import (
	"testing"

	"example.com/ext/quicgo_0f3b0cfcc/ginkgo"
)

func TestRun(t *testing.T) {
	for range 3 {
		ginkgo.RunSpecs(t, "model")
	}
}
