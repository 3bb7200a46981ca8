//go:build driver

package model

import (
	"testing"
	"time"

	"capturehistory/prysm_68b78dd52/rota"
)

func TestRun(t *testing.T) {
	if err := refresh(t.Context(), &rota.Plan{Day: 30, Manager: "Ada"}); err != nil {
		t.Fatal(err)
	}
	time.Sleep(30 * time.Millisecond)
}
