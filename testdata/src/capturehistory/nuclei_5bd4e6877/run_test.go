//go:build driver

package model

import (
	"testing"

	"capturehistory/nuclei_5bd4e6877/probe"
)

type discard struct{}

func (discard) WriteHit(*probe.Reading) bool { return true }

func (discard) WriteMiss(*probe.Reading) {}

func TestRun(t *testing.T) {
	s := &survey{probes: []probe.Probe{&probe.Depth{Samples: 8, Threads: 4}}, out: discard{}}
	if hit, err := s.execute("lake"); hit || err != nil {
		t.Fatalf("got %v, error %v", hit, err)
	}
}
