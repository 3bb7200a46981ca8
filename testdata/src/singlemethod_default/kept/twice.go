package kept

import (
	"io"
)

type failing struct{ err error } // declined `a function would only stand in for the type`

func (f failing) Read([]byte) (int, error) { return 0, f.err }

func twice() {
	io.ReadAll(failing{io.EOF})
	io.ReadAll(failing{io.ErrClosedPipe})
}
