//go:build driver

package model

import (
	"testing"

	"example.com/ext/quicgo_508586ea7/ginkgo"
)

func TestRun(t *testing.T) {
	for range 1 {
		ginkgo.RunSpecs(t, "model")
	}
}
