// Parallel subtests share one fake printer. Each reads its map of jobs
// while the request of the other subtest writes to it.
package model

import (
	"testing"

	"capturehistory/minikube_046d76796/fakes"
)

func TestPrintPage(t *testing.T) {
	printer := fakes.NewPrinter()
	addr, err := printer.Start()
	if err != nil {
		t.Fatalf("no printer: %v", err)
	}

	cases := []struct {
		name   string
		colour bool
	}{
		{"grey", false},
		{"colour", true},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel() //-
			job := jobName(c.colour)
			if err := printPage(addr, c.colour); err != nil {
				t.Errorf("printing: %v", err)
			}
			if _, ok := printer.Jobs[job]; !ok {
				t.Errorf("the printer never saw %q", job)
			}
		})
	}
}
