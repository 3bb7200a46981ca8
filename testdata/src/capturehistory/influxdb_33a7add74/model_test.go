//go:build go1.21

// The parallel subtests share the loop variable, so all run the last case.
package model

import "testing"

func TestPantry(t *testing.T) {
	stock := func(item string) func(*testing.T, *Tx) {
		return func(t *testing.T, tx *Tx) { tx.Put(item) }
	}
	holds := func(item string) func(*testing.T, *Tx) {
		return func(t *testing.T, tx *Tx) {
			if !tx.Has(item) {
				t.Fatalf("no %s in the pantry", item)
			}
		}
	}
	cases := []struct {
		name           string
		prepare, check func(*testing.T, *Tx)
	}{
		{"grain", stock("rice"), holds("rice")},
		{"spice", stock("cumin"), holds("cumin")},
		{"drink", stock("tea"), holds("tea")},
	}

	for _, c := range cases { //-
		//+ for _, each := range cases {
		//+ c := each
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()

			p := NewPantry()
			if c.prepare != nil {
				err := p.Update(func(tx *Tx) error {
					c.prepare(t, tx)
					return nil
				})
				if err != nil {
					t.Fatal(err)
				}
			}
			if c.check != nil {
				err := p.View(func(tx *Tx) error {
					c.check(t, tx)
					return nil
				})
				if err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}
