//go:build driver

package model

import (
	"errors"
	"sync"
	"testing"
)

type once struct{ seen sync.Map }

func (o *once) Add(station string) error {
	if _, again := o.seen.LoadOrStore(station, true); again {
		return errors.New(station + " was read again")
	}
	return nil
}

func TestRun(t *testing.T) {
	w := &Weather{Stations: []string{"peak", "coast", "moor"}}
	if err := w.Gather(&once{}); err != nil {
		t.Error(err)
	}
}
