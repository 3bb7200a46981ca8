// Two goroutines assign the test's own result variables, and the first reads a context variable that is assigned again.
package model

import (
	"context"
	"sync"
	"testing"
	"time"

	"capturehistory/flowgo_37694e666/testutil"
	"example.com/ext/flowgo_37694e666/pubsub"
	"example.com/ext/flowgo_37694e666/require"
)

func TestOthersHearNothing(t *testing.T) {
	own, left, right := pubsub.Subscribe(), pubsub.Subscribe(), pubsub.Subscribe()
	own.Deliver("hello")

	ctx, release := context.WithTimeout(context.Background(), 10*time.Second)
	defer release()
	text, err := own.Next(ctx)
	require.NoError(t, err)
	require.Equal(t, "hello", text)

	var wg sync.WaitGroup
	wg.Add(1)
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond) //-
	defer cancel()                                                                //-
	//+ leftCtx, cancelLeft := context.WithTimeout(context.Background(), 10*time.Millisecond)
	//+ defer cancelLeft()
	go func() {
		text, err = left.Next(ctx) //-
		//+ _, err := left.Next(leftCtx)
		require.Error(t, err)
		wg.Done()
	}()

	wg.Add(1)
	ctx, cancel = context.WithTimeout(context.Background(), 20*time.Millisecond) //-
	defer cancel()                                                               //-
	//+ rightCtx, cancelRight := context.WithTimeout(context.Background(), 20*time.Millisecond)
	//+ defer cancelRight()
	go func() {
		text, err = right.Next(ctx) //-
		//+ _, err := right.Next(rightCtx)
		require.Error(t, err)
		wg.Done()
	}()

	testutil.RequireReturnsBefore(t, wg.Wait, 10*time.Second)
}
