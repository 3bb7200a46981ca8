package kept

import "testing"

type measured struct{} // declined `a benchmark may be measuring it`

func (measured) Act() {}

func BenchmarkCall(b *testing.B) {
	var a Action = measured{}
	for b.Loop() {
		a.Act()
	}
}
