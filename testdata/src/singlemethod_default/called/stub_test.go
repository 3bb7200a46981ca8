package called

import (
	"errors"
	"io"
	"testing"
)

// brokenReader always fails.
type brokenReader struct { // want `only carries Read; use iotest.Err`
	// err is what it fails with.
	err error
}

func (r *brokenReader) Read([]byte) (int, error) { return 0, r.err }

type lostReader struct{} // want `only carries Read; use iotest.Err`

func (lostReader) Read([]byte) (int, error) { return 0, errors.New("lost") }

type nullWriter struct{} // want `only carries Write; use io.Disc`

func (nullWriter) Write(p []byte) (int, error) { return len(p), nil }

func TestStubs(t *testing.T) {
	readers := []io.Reader{
		&brokenReader{io.ErrClosedPipe},
		lostReader{},
	}
	for _, r := range readers {
		if _, err := io.Copy(nullWriter{}, r); err == nil {
			t.Error("no error")
		}
	}
}
