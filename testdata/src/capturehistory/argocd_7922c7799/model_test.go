// The goroutine that runs the kiosk stores its result in err, which the test
// reuses for sending the signal.
package model

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"testing"
	"time"

	"example.com/ext/argocd_7922c7799/require"
)

type kiosk struct {
	startScreen func() (func(), error)
}

func (k *kiosk) Run(ctx context.Context) error {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGINT)
	defer stop()
	switchOff, err := k.startScreen()
	if err != nil {
		return err
	}
	<-ctx.Done()
	switchOff()
	return nil
}

func TestInterruptStopsKiosk(t *testing.T) {
	dark := false
	k := &kiosk{startScreen: func() (func(), error) {
		return func() { dark = true }, nil
	}}

	var err error //-
	//+ var kioskErr error
	ended := make(chan struct{})
	go func() {
		err = k.Run(t.Context()) //-
		//+ kioskErr = k.Run(t.Context())
		close(ended)
	}()

	time.Sleep(100 * time.Millisecond)

	self, err := os.FindProcess(os.Getpid()) //-
	require.NoError(t, err)                  //-
	err = self.Signal(syscall.SIGINT)        //-
	require.NoError(t, err)                  //-
	//+ self, findErr := os.FindProcess(os.Getpid())
	//+ require.NoError(t, findErr)
	//+ sendErr := self.Signal(syscall.SIGINT)
	//+ require.NoError(t, sendErr)

	select {
	case <-ended:
		require.NoError(t, err) //-
		//+ require.NoError(t, kioskErr)
	case <-time.After(time.Second):
		t.Fatal("the kiosk is still running")
	}
	require.True(t, dark)
}
