package kept

import (
	"io"
)

type sink struct{}

func (sink) Write(p []byte) (int, error) { return len(p) / 2, nil }

type full struct{}

func (full) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

// No default rule declares an adapter.
func writers() {
	io.WriteString(sink{}, "a")
	io.WriteString(full{}, "b")
}
