// One goroutine fills a store under its lock while another lists the store's cache without that lock.
package model

import (
	"context"
	"strconv"
	"testing"

	"capturehistory/perkeep_1fcacd8e8/store"
	"capturehistory/perkeep_1fcacd8e8/storetest"
)

func TestListWhileAdding(t *testing.T) {
	listWhileAdding(t, func(c *store.Cache, ctx context.Context, out chan<- string) error {
		return c.EnumerateNotes(ctx, out)
	})
}

func listWhileAdding(t *testing.T, list func(*store.Cache, context.Context, chan<- string) error) {
	st := store.New()
	fx := storetest.NewFixture(st)
	cache, err := fx.Store.KeepInMemory()
	if err != nil {
		t.Fatal(err)
	}
	finished := make(chan struct{})
	go func() {
		for i := 0; i < 100; i++ {
			fx.AddNote(strconv.Itoa(i))
		}
		finished <- struct{}{}
	}()
	go func() {
		for i := 0; i < 10; i++ {
			notes := make(chan string, 10)
			result := make(chan error, 1)
			go func() {
				//+ st.RLock()
				//+ defer st.RUnlock()
				result <- list(cache, context.TODO(), notes)
			}()
			for range notes {
			}
			if err := <-result; err != nil {
				t.Errorf("listing: %v", err)
			}
		}
		finished <- struct{}{}
	}()
	<-finished
	<-finished
}
