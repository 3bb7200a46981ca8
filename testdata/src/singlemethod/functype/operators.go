package functype

import "math"

type operator interface{ apply(a, b float64) float64 } // want `operator has one method`

type sum struct{}

func (sum) apply(a, b float64) float64 { return a + b }

// ratio does not guard against zero.
type ratio struct{}

func (ratio) apply(a, b float64) float64 { return a / b }

type hypotenuse struct{}

func (hypotenuse) apply(a, b float64) float64 { return math.Hypot(a, b) }

type divisor struct{}

func (divisor) apply(a, b float64) float64 {
	if a < 0 {
		a = -a
	}
	if b < 0 {
		b = -b
	}
	for b != 0 {
		rest := math.Mod(a, b)
		a = b
		b = rest
	}
	return a
}
