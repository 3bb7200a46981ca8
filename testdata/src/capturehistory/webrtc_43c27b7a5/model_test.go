// The open handler runs in a goroutine and assigns the test's err, which the
// test assigns too.
package model

import (
	"testing"

	"example.com/ext/webrtc_43c27b7a5/assert"
)

func TestDetachOnOpen(t *testing.T) {
	caller, err := NewPhone()
	assert.NoError(t, err)
	callee, err := NewPhone()
	assert.NoError(t, err)
	defer caller.Close()

	detached := make(chan *Line, 1)
	callee.OnLine(func(l *Line) {
		l.OnOpen(func() {
			_, err = l.Detach()    //-
			assert.NoError(t, err) //-
			//+ _, lineErr := l.Detach()
			//+ assert.NoError(t, lineErr)
			detached <- l
		})
	})

	assert.NoError(t, connectPair(caller, callee))

	line, err := caller.CreateLine("chat")
	assert.NoError(t, err)
	ready := make(chan struct{}, 1)
	line.OnOpen(func() { ready <- struct{}{} })
	<-ready

	got := <-detached
	assert.True(t, got.Name() != "")
}
