// The handler records the page size from a worker goroutine, and the test
// reads it without waiting for the replies.
package model

import (
	"testing"

	"capturehistory/tempo_928537489/relay"
	"example.com/ext/tempo_928537489/assert"
	"example.com/ext/tempo_928537489/require"
)

func TestPageSize(t *testing.T) {
	cases := []struct {
		name        string
		asked, want int
	}{
		{"fallback", 0, 25},
		{"explicit", 7, 7},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			var seenSize int
			last := relay.AsyncRoundTripperFunc(func(r relay.Request) (relay.Replies, error) {
				if r.Size > 0 {
					seenSize = r.Size
				}
				return nil, nil
			})
			chain := newAsyncSplitter(25).Wrap(last)

			_, err := chain.RoundTrip(relay.Request{Size: c.asked}) //-
			//+ replies, err := chain.RoundTrip(relay.Request{Size: c.asked})
			require.NoError(t, err)
			//+ for {
			//+ 	done, err := replies.Next()
			//+ 	require.NoError(t, err)
			//+ 	if done {
			//+ 		break
			//+ 	}
			//+ }
			assert.Equal(t, c.want, seenSize)
		})
	}
}
