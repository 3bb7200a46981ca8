// A polled condition reads the call counter of a fake that the test made, while
// the service's goroutine increments it.
package model

import (
	"context"
	//+ "sync/atomic"
	"testing"
	"time"

	"example.com/ext/loki_04f621ec8/require"
	"example.com/ext/loki_04f621ec8/services"
)

type roster interface{ OnDuty() []string }

type auditor struct {
	services.Service
	roster roster
}

func newAuditor(r roster, every time.Duration) *auditor {
	a := &auditor{roster: r}
	a.Service = services.NewTimerService(every, a.iteration)
	return a
}

func (a *auditor) iteration(context.Context) error {
	a.roster.OnDuty()
	return nil
}

type fakeRoster struct {
	names []string
	asked int //-
	//+ asked atomic.Int32
}

func newFakeRoster(names ...string) *fakeRoster { return &fakeRoster{names: names} }

func (r *fakeRoster) OnDuty() []string {
	r.asked++ //-
	//+ r.asked.Add(1)
	return r.names
}

func TestAuditorPolls(t *testing.T) {
	fake := newFakeRoster("ada")
	svc := newAuditor(fake, 5*time.Millisecond)
	require.Equal(t, 0, fake.asked) //-
	//+ require.Equal(t, int32(0), fake.asked.Load())
	ctx := context.Background()
	require.NoError(t, svc.StartAsync(ctx))
	require.NoError(t, svc.AwaitRunning(ctx))
	require.Eventually(t, func() bool {
		return fake.asked >= 2 //-
		//+ return fake.asked.Load() >= 2
	}, time.Second, 5*time.Millisecond)
}
