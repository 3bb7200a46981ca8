package kept

import (
	"io"
)

type noInput struct{} // declined `describes noInput as a type`

func (noInput) Read([]byte) (int, error) { return 0, io.EOF }

// mentioned reads all of a noInput.
func mentioned() {
	io.ReadAll(noInput{})
}
