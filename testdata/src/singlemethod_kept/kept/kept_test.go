package kept

import "testing"

type measured struct{} // declined `only benchmarks make it`

func (measured) Act() {}

func BenchmarkCall(b *testing.B) {
	var a Action = measured{}
	for b.Loop() {
		a.Act()
	}
}
