// The listening goroutine assigns the test's err while the test still uses it.
package model

import (
	"io"
	"sync"
	"testing"

	"example.com/ext/webrtc_434745c48/assert"
)

func TestHangUp(t *testing.T) {
	t.Run("raw stream", func(t *testing.T) {
		caller, err := NewPhone()
		assert.NoError(t, err)
		callee, err := NewPhone()
		assert.NoError(t, err)
		defer func() { assert.NoError(t, caller.Close()) }()

		var wg sync.WaitGroup
		ringing := make(chan *Line)
		callee.OnLine(func(l *Line) {
			if l.Name() == "chat" {
				l.OnOpen(func() { ringing <- l })
			}
		})

		wg.Add(1)
		go func() {
			defer wg.Done()
			var stream io.ReadWriteCloser //-
			var heard []byte
			line := <-ringing
			stream, err = line.Detach()     //-
			assert.NoError(t, err)          //-
			heard, err = io.ReadAll(stream) //-
			assert.NoError(t, err)          //-
			//+ stream, listenErr := line.Detach()
			//+ assert.NoError(t, listenErr)
			//+ heard, listenErr = io.ReadAll(stream)
			//+ assert.NoError(t, listenErr)
			assert.Equal(t, "goodbye", string(heard))
		}()

		if err = connectPair(caller, callee); err != nil {
			t.Fatal(err)
		}
		line, err := caller.CreateLine("chat")
		if err != nil {
			t.Fatal(err)
		}
		ready := make(chan struct{})
		line.OnOpen(func() { ready <- struct{}{} })
		<-ready
		stream, err := line.Detach()
		if err != nil {
			t.Fatal(err)
		}

		wg.Add(1)
		go func() {
			defer wg.Done()
			if _, err := stream.Write([]byte("goodbye")); err != nil {
				t.Error(err)
			}
			assert.NoError(t, stream.Close())
		}()
		wg.Wait()
	})
}
