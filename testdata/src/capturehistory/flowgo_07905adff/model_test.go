// Two mock callbacks, each run in its own goroutine, assign a variable that a poll reads without a lock.
package model

import (
	//+ "sync"
	"testing"
	"time"

	"capturehistory/flowgo_07905adff/mocks"
	"capturehistory/flowgo_07905adff/stub"
	"example.com/ext/flowgo_07905adff/assert"
	"example.com/ext/flowgo_07905adff/mock"
	"example.com/ext/flowgo_07905adff/require"
)

type invoice struct{ order, lines int }

func TestInvoiceArrives(t *testing.T) {
	hub := &stub.Hub{}

	//+ var mu sync.Mutex
	var got *invoice

	audit := new(mocks.Receiver)
	hub.Register(audit)
	audit.On("Process").Run(func(args mock.Arguments) {
		//+ mu.Lock()
		//+ defer mu.Unlock()
		got, _ = args[0].(*invoice)
		assert.Equal(t, 7, got.order)
	}).Return(nil).Once()

	billing := new(mocks.Receiver)
	hub.Register(billing)
	billing.On("Process").Run(func(args mock.Arguments) {
		//+ mu.Lock()
		//+ defer mu.Unlock()
		got, _ = args[0].(*invoice)
		assert.Equal(t, 7, got.order)
		assert.Equal(t, 2, got.lines)
	}).Return(nil).Once()

	hub.Publish(&invoice{order: 7, lines: 2})

	require.Eventually(t, func() bool {
		hub.DeliverAll()
		//+ mu.Lock()
		//+ defer mu.Unlock()
		return got != nil
	}, 10*time.Second, 5*time.Millisecond)
}
