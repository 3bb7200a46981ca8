// Package back gets its value back from the package that it gave it to.
package back

import (
	"example.com/flow/adapted"
	"example.com/flow/lib"
)

type probe struct{}

func (probe) Act() {}

func back() {
	lib.Dump(adapted.Itself(probe{})) // want `probed: passed to adapted.Itself; inspected`
}
