// Parallel subtests assign one ctx that is declared outside the loop.
package model

import (
	"context"
	"testing"
	"time"

	"example.com/ext/argocd_4a5187517/assert"
	"example.com/ext/argocd_4a5187517/metadata"
)

type seatKey struct{}

type usher struct{ seats map[string]string }

// Open takes a while, as starting a server does.
func (u *usher) Open() error {
	time.Sleep(10 * time.Millisecond)
	return nil
}

func (u *usher) Admit(ctx context.Context) (context.Context, error) {
	return context.WithValue(ctx, seatKey{}, u.seats[metadata.FromIncomingContext(ctx)]), nil
}

func TestAdmit(t *testing.T) {
	cases := []struct{ name, ticket, seat string }{
		{"stalls", "t1", "A3"},
		{"balcony", "t2", "K9"},
		{"standing", "t3", ""},
	}

	ctx := context.Background() //-
	for _, each := range cases {
		c := each
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			//+ ctx := context.Background()

			u := &usher{seats: map[string]string{"t1": "A3", "t2": "K9"}}
			ctx = metadata.NewIncomingContext(context.Background(), c.ticket)

			err := u.Open()
			assert.NoError(t, err)
			ctx, err = u.Admit(ctx)
			assert.Equal(t, c.seat, ctx.Value(seatKey{}))
			assert.NoError(t, err)
		})
	}
}
