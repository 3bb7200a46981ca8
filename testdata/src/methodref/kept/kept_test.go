package kept

import "testing"

func BenchmarkClosure(b *testing.B) {
	f := func(x, y int) int { return sub(x, y) } // declined `a benchmark may be measuring it`
	for b.Loop() {
		f(2, 1)
	}
}
