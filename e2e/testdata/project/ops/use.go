package ops

func fold(op operation, a, b, c int) int { return op.apply(op.apply(a, b), c) }

// Total adds some numbers.
func Total() int { return fold(plus{}, 1, 2, 3) }
