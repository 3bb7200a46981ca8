package collecting

import (
	"fmt"
	"strings"
)

type issue struct {
	id    int
	state string
}

type ids map[int]struct{}

func idSet(all []issue) ids {
	set := make(ids, len(all))
	for i := range all { // want `use seq.SetBy`
		set[all[i].id] = struct{}{}
	}
	return set
}

func plainSet(words []string) int {
	set := map[string]struct{}{}
	fmt.Println("counting")
	for _, w := range words { // want `use seq.Set \(`
		set[w] = struct{}{}
	}
	return len(set)
}

func addsToASet(words []string) map[string]bool {
	set := map[string]bool{"": true}
	for _, w := range words { // declined `the call would have to add to what set holds`
		set[w] = true
	}
	return set
}

func positions(words []string) map[string]int {
	at := map[string]int{}
	for i, w := range words { // declined `it uses the index`
		at[w] = i
	}
	return at
}

func states(all []issue) map[int]string {
	state := make(map[int]string)
	for _, x := range all { // want `use seq.ToMap`
		state[x.id] = strings.ToUpper(x.state)
	}
	return state
}

func firstWins(all []issue) map[string]issue {
	first := map[string]issue{}
	for _, x := range all { // declined `the loop may see its own result`
		if _, ok := first[x.state]; !ok {
			first[x.state] = x
		}
	}
	return first
}

func changesItsCopy(all []issue) map[int]issue {
	byID := map[int]issue{}
	for _, x := range all { // want `use seq.ToMap`
		x.state = "copied"
		byID[x.id] = x
	}
	return byID
}

func idsByState(all []issue) map[string][]int {
	groups := map[string][]int{}
	for _, x := range all { // want `use seq.GroupValues`
		groups[x.state] = append(groups[x.state], x.id)
	}
	return groups
}

func byInitial(words []string) map[string][]string {
	groups := map[string][]string{}
	for _, w := range words { // want `use seq.GroupBy`
		initial := strings.ToUpper(w[:1])
		groups[initial] = append(groups[initial], w)
	}
	return groups
}

func keyMayDiffer(words []string, key func(string) int) map[int][]string {
	groups := map[int][]string{}
	for _, w := range words { // declined `the key is computed twice, and may differ: key\(w\); put it in a variable`
		groups[key(w)] = append(groups[key(w)], w)
	}
	return groups
}

func onePerState(all []issue) []issue {
	var (
		out  = make([]issue, 0, len(all))
		seen = map[string]bool{}
	)
	for _, x := range all { // want `use seq.DistinctByPresized`
		_, ok := seen[x.state]
		if ok {
			continue
		}
		out = append(out, x)
		seen[x.state] = true
	}
	return out
}

func seenIsUsed(words []string) ([]string, bool) {
	seen := map[string]bool{}
	var out []string
	for _, w := range words { // declined `the set is used outside the loop too: seen`
		if !seen[w] {
			seen[w] = true
			out = append(out, w)
		}
	}
	return out, seen["a"]
}

func repeats(words []string) (out []string) {
	seen := map[string]bool{}
	for _, w := range words {
		if seen[w] {
			seen[w] = true
			out = append(out, w)
		}
	}
	return out
}

func openAndClosed(all []issue) (open, closed []issue) {
	for _, x := range all { // want `use seq.Partition`
		if x.state == "open" {
			open = append(open, x)
			continue
		}
		closed = append(closed, x)
	}
	return open, closed
}

func oneIsDeclaredOutside(all []issue, closed []issue) int {
	var open []issue
	for _, x := range all { // declined `the call would have to add to what closed holds`
		if x.state == "open" {
			open = append(open, x)
		} else {
			closed = append(closed, x)
		}
	}
	return len(open) - len(closed)
}

func noneHidden(words []string) bool {
	for _, w := range words { // want `use seq.None`
		if strings.HasPrefix(w, ".") {
			return false
		}
	}
	return true
}

func report(all []issue) {
	done := true
	for _, x := range all { // want `use seq.All`
		if x.state != "closed" {
			done = false
			break
		}
	}
	fmt.Println(done)
}

// NaN is neither less than 1 nor at least 1.
func noneSmall(xs []float64) bool {
	for _, x := range xs { // want `use seq.None`
		if x < 1 {
			return false
		}
	}
	return true
}

func withID(all []*issue, id int) *issue {
	for _, x := range all { // want `use seq.FindOrZero`
		if x.id == id {
			return x
		}
	}
	return nil
}

// A nil *issue in an interface is not nil.
func asInterface(all []*issue, id int) any {
	for _, x := range all { // declined `the call would leave a test of its result to write`
		if x.id == id {
			return x
		}
	}
	return nil
}

func startsEachGroup(all []issue) map[string][]issue {
	groups := map[string][]issue{}
	for _, x := range all { // want `use seq.GroupBy`
		if _, ok := groups[x.state]; !ok {
			groups[x.state] = []issue{}
		}
		groups[x.state] = append(groups[x.state], x)
	}
	return groups
}

func restartsEachGroup(all []issue) map[string][]issue {
	groups := map[string][]issue{}
	for _, x := range all { // declined `the loop does other work too`
		if _, ok := groups[x.state]; ok {
			groups[x.state] = []issue{}
		}
		groups[x.state] = append(groups[x.state], x)
	}
	return groups
}

func goesOn(all []issue) bool {
	valid := true
	for _, x := range all { // want `use seq.All`
		if x.id <= 0 {
			valid = false
		}
	}
	return valid
}

func Run() {
	twice := []issue{{0, "open"}, {2, "open"}}
	fmt.Println(startsEachGroup(twice), restartsEachGroup(twice), goesOn(twice), goesOn(twice[1:]))
	for _, all := range [][]issue{nil, {{1, "open"}, {2, "closed"}, {1, "closed"}}} {
		words := []string{"a", "ab", "a"}[:len(all)]
		open, closed := openAndClosed(all)
		fmt.Printf("%#v %#v %#v %#v %#v\n", idSet(all), states(all), firstWins(all), changesItsCopy(all), idsByState(all))
		fmt.Printf("%#v %#v %#v %#v %#v\n", byInitial(words), onePerState(all), open, closed, repeats(words))
		fmt.Println(plainSet(words), addsToASet(words), positions(words), keyMayDiffer(words, func(w string) int { return len(w) }), noneHidden(words))
		fmt.Println(seenIsUsed(words))
		report(all)
	}
	zero := 0.0
	fmt.Println(oneIsDeclaredOutside(nil, nil), noneSmall([]float64{zero / zero}), withID([]*issue{{id: 1}}, 1), withID(nil, 1), asInterface(nil, 1) == nil)
}
