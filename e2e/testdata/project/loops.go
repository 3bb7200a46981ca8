package main

func expire(leases map[string]int, now int) {
	for id, until := range leases {
		if until < now {
			delete(leases, id)
		}
	}
}

// prune has one rewrite inside another.
func prune(groups map[string][]int) {
	for name, group := range groups {
		if count(group, func(n int) bool { return positive(n) }) == 0 {
			delete(groups, name)
		}
	}
}

func adults(people []person) []person {
	var out []person
	for _, p := range people {
		if p.age >= 18 {
			out = append(out, p)
		}
	}
	return out
}
