//go:build go1.21

// Tasks handed to a group read the loop variable while the loop moves on.
package model

import (
	"os"

	"capturehistory/perkeep_6e92302b1/syncutil"
)

type depot struct{ weights map[string]int }

func (d *depot) weight(crate string) (int, error) {
	w, ok := d.weights[crate]
	if !ok {
		return 0, os.ErrNotExist
	}
	return w, nil
}

type weighed struct {
	crate  string
	weight int
}

var scales = syncutil.NewGate(20)

func (d *depot) weighAll(out chan<- weighed, crates []string) error {
	var group syncutil.Group
	for _, crate := range crates {
		//+ crate := crate
		scales.Start()
		group.Go(func() error {
			defer scales.Done()
			w, err := d.weight(crate)
			if err == nil {
				out <- weighed{crate, w}
				return nil
			}
			if err == os.ErrNotExist {
				return nil
			}
			return err
		})
	}
	return group.Err()
}
