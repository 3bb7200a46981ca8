// Each lookup starts a new worker. The first counts its request after it has
// answered, which races with the second worker's read of the count.
package model

import (
	"context"
	"errors"
	//+ "sync/atomic"
	"testing"
	"time"
)

func TestSecondLookupSucceeds(t *testing.T) {
	var served int //-
	//+ var served int32
	worker := func(ctx context.Context, queries <-chan query) error {
		go func() {
			for {
				select {
				case q, open := <-queries:
					if !open {
						return
					}
					if served > 0 { //-
						//+ if atomic.LoadInt32(&served) > 0 {
						q.reply <- answer{shelf: "B4"}
					} else {
						q.reply <- answer{err: errors.New("catalogue is cold")}
					}
					served++ //-
					//+ atomic.AddInt32(&served, 1)
				case <-ctx.Done():
					return
				}
			}
		}()
		return nil
	}
	c := newCatalogue(worker)

	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()

	if _, err := c.Lookup(ctx, "atlas"); err == nil {
		t.Fatal("the first lookup should fail")
	}
	shelf, err := c.Lookup(ctx, "atlas")
	if err != nil || shelf == "" {
		t.Fatalf("second lookup: %q, %v", shelf, err)
	}
}
