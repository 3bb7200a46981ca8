package comments

func inTheCondition(ns []int) []int {
	var out []int
	for _, n := range ns { // want `use seq.Filter`
		if n > 0 && // Zero is padding.
			n < 9 {
			out = append(out, n)
		}
	}
	return out
}

func seqIsTaken(seq []int) []int {
	var out []int
	for _, n := range seq { // declined `the name of a package is taken: rename seq`
		if n > 0 {
			out = append(out, n)
		}
	}
	return out
}
