// The test reads complained after closing both ends, but never waits for the
// goroutine that sets it.
package model

import (
	"io"
	//+ "sync/atomic"
	"testing"
	"time"

	"example.com/ext/webrtc_5eb9d49c4/assert"
)

func TestComplaint(t *testing.T) {
	const pages = 12
	sender, receiver := NewFaxPair()

	var complained bool //-
	//+ var complained atomic.Bool
	readerDone := make(chan struct{})
	go func() {
		defer close(readerDone)
		for {
			notes, readErr := sender.Read()
			if readErr == io.EOF {
				break
			}
			for _, note := range notes {
				if m, ok := note.(Missing); ok {
					assert.Equal(t, 1, m.Page)
					complained = true //-
					//+ complained.Store(true)
				}
			}
		}
	}()

	received := make(chan struct{})
	receiver.OnDocument(func(d *Document) {
		for i := 0; i < pages; i++ {
			if i != 1 {
				assert.Equal(t, i, d.ReadPage())
			}
		}
		close(received)
	})

	go func() {
		for i := 0; i < pages; i++ {
			time.Sleep(8 * time.Millisecond)
			if i != 1 {
				assert.NoError(t, sender.WritePage(i))
			}
		}
	}()

	<-received
	assert.NoError(t, sender.Close())
	assert.NoError(t, receiver.Close())
	assert.True(t, complained) //-
	//+ assert.True(t, complained.Load())
}
