package kept

import (
	"io"
)

type dry struct{} // declined `the closure would crowd its function`

func (dry) Read([]byte) (int, error) { return 0, io.EOF }

func header() {
	if _, err := io.ReadAll(dry{}); err != nil {
		println(err)
	}
}
