//go:build driver

package model

import (
	"sync/atomic"
	"testing"

	"capturehistory/nuclei_29e8e4e5a/probe"
)

func TestRun(t *testing.T) {
	s := &survey{probes: []probe.Probe{&probe.Depth{Samples: 8, Threads: 4}}, matched: new(atomic.Bool)}
	if err := s.execute("lake", func(*probe.Reading) {}); err != nil {
		t.Fatal(err)
	}
}
