//go:build driver

package model

import (
	"testing"

	"example.com/ext/quicgo_25b3eb8a3/ginkgo"
)

func TestRun(t *testing.T) {
	for range 3 {
		ginkgo.RunSpecs(t, "model")
	}
}
