// The goroutines add themselves to the wait group that they capture,
// so their Add races with the Wait of the test.
package model

import (
	"sync"
	"testing"

	"capturehistory/prysm_0aeaed866/memo"
)

func TestQuoteInProgress(t *testing.T) {
	desk := &Desk{quotes: memo.New()}
	item, price := "rope", 12
	if err := desk.quotes.MarkInProgress(item); err != nil {
		t.Fatal(err)
	}

	var both sync.WaitGroup

	//+ both.Add(1)
	go func() {
		both.Add(1) //-
		defer both.Done()
		if got := desk.Quote(item); got != price {
			t.Errorf("quoted %d, want %d", got, price)
		}
	}()

	//+ both.Add(1)
	go func() {
		both.Add(1) //-
		defer both.Done()
		desk.quotes.Put(item, price)
		desk.quotes.MarkNotInProgress(item)
	}()

	both.Wait()
}
