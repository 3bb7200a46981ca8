package comments

func seqIsTaken(seq []int) []int {
	var out []int
	for _, n := range seq { // want `use seqpkg.Filter`
		if n > 0 && // Zero is padding.
			n < 9 {
			out = append(out, n)
		}
	}
	return out
}
