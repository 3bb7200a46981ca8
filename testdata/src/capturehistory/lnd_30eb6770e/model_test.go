//go:build go1.21

// Parallel subtests read the loop variable after the loop has ended, so both
// check the last case.
package model

import (
	"errors"
	"fmt"
	"testing"

	"example.com/ext/lnd_30eb6770e/require"
)

var errTooDear = errors.New("the price is above the limit")

type party interface{ Buying() bool }

type haggler struct {
	party party
	limit int
}

func (h *haggler) Consider(price int) error {
	if h.party.Buying() && price > h.limit {
		return errTooDear
	}
	return nil
}

type fakeParty struct{ buying bool }

func (p *fakeParty) Buying() bool { return p.buying }

var newHaggler = func(p party, limit int) *haggler { return &haggler{p, limit} }

func TestPriceLimit(t *testing.T) {
	t.Parallel()

	for _, buying := range []bool{true, false} {
		//+ buying := buying
		t.Run(fmt.Sprint("buying=", buying), func(t *testing.T) {
			t.Parallel()

			h := newHaggler(&fakeParty{buying: buying}, 10)
			err := h.Consider(20)

			switch buying {
			case true:
				require.Equal(t, errTooDear, err)
			case false:
				require.NoError(t, err)
			}
		})
	}
}
