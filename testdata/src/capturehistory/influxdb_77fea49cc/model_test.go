// The test polls the length of a buffer while a goroutine writes to it.
package model

import (
	"bytes"
	"io"
	"runtime"
	//+ "sync"
	"testing"
)

func TestWriteLinesTo(t *testing.T) {
	d := NewDiary()
	defer d.Close()
	d.Add("rain all day")

	var out bytes.Buffer //-
	//+ var out guardedBuffer
	go func() {
		if err := d.WriteLinesTo(&out, 0); err != nil {
			t.Error(err)
		}
	}()

	for out.Len() == 0 {
		runtime.Gosched()
	}

	if got := mustReadAll(&out); got != "rain all day\n" {
		t.Fatalf("read %q", got)
	}
}

func mustReadAll(r io.Reader) string {
	text, err := io.ReadAll(r)
	if err != nil {
		panic(err)
	}
	return string(text)
}

//+ type guardedBuffer struct {
//+ sync.Mutex
//+ bytes.Buffer
//+ }

//+ func (g *guardedBuffer) Len() int {
//+ g.Lock()
//+ defer g.Unlock()
//+ return g.Buffer.Len()
//+ }

//+ func (g *guardedBuffer) Write(text []byte) (int, error) {
//+ g.Lock()
//+ defer g.Unlock()
//+ return g.Buffer.Write(text)
//+ }
