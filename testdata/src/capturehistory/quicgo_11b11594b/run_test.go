//go:build driver

package model

import (
	"testing"

	"example.com/ext/quicgo_11b11594b/ginkgo"
)

func TestRun(t *testing.T) {
	for range 10 {
		ginkgo.RunSpecs(t, "model")
	}
}
