package excluded

func Drop(m map[string]int) {
	for id, n := range m {
		if n < 0 {
			delete(m, id)
		}
	}
}
