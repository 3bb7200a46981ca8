package main

func byComment(m map[string]int) {
	//funclint:ignore loopfilter clearer as a loop
	for id, n := range m {
		if n < 0 {
			delete(m, id)
		}
	}
}

//nolint:funclint // clearer as a loop
func byNolint(m map[string]int) {
	for id, n := range m {
		if n < 0 {
			delete(m, id)
		}
	}
}
