package mapping

import "testing"

func BenchmarkCount(b *testing.B) {
	ns := make([]int, 100)
	for b.Loop() {
		zeros := 0
		for _, n := range ns { // declined `a benchmark times the loop`
			if n == 0 {
				zeros++
			}
		}
		b.ReportMetric(float64(zeros), "zeros")
	}
}
