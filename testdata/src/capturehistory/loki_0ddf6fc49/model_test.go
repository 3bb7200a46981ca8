// A mock's hook increments a counter, and the code under test calls the mock
// from one goroutine for each replica.
package model

import (
	"context"
	"sync"
	//+ "sync/atomic"
	"testing"
	"time"

	"example.com/ext/loki_0ddf6fc49/mock"
	"example.com/ext/loki_0ddf6fc49/require"
	"example.com/ext/loki_0ddf6fc49/ring"
)

type voter interface{ Vote(context.Context) error }

type ballot struct{ client voter }

func (b *ballot) Hold(ctx context.Context) error {
	return ring.DoUntilQuorum(ctx, 3, func(ctx context.Context) error {
		return b.client.Vote(ctx)
	})
}

type voterMock struct{ mock.Mock }

func (m *voterMock) Vote(ctx context.Context) error { return m.MethodCalled("Vote", ctx).Error(0) }

func TestMajorityIsEnough(t *testing.T) {
	//+ var votes atomic.Int32
	for _, name := range []string{"first round", "second round"} {
		t.Run(name, func(t *testing.T) {
			votes := 0 //-
			//+ votes.Store(0)
			var arrived sync.WaitGroup
			turn := make(chan struct{})
			hook := func(args mock.Arguments) {
				arrived.Done()
				ctx := args[0].(context.Context)
				select {
				case <-ctx.Done():
				case <-turn:
					votes++ //-
					//+ votes.Add(1)
				case <-time.After(time.Second):
					t.Error("the last voter was not cancelled")
				}
			}
			client := &voterMock{}
			client.On("Vote").Return(nil).Run(hook)
			b := &ballot{client: client}

			arrived.Add(3)
			go func() {
				arrived.Wait()
				turn <- struct{}{}
				turn <- struct{}{}
			}()

			err := b.Hold(context.Background())
			require.Equal(t, 2, votes) //-
			//+ require.Equal(t, int32(2), votes.Load())
			require.NoError(t, err)
		})
	}
}
