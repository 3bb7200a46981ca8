package kept

import (
	"io"
)

type endsTooEarlyReader struct{} // declined `the name .* says what the code does not`

func (endsTooEarlyReader) Read([]byte) (int, error) { return 0, io.EOF }

func named() {
	io.ReadAll(endsTooEarlyReader{})
}
