package searching

import (
	"errors"
	"fmt"
	"strings"
)

type task struct {
	name string
	done bool
}

func (t task) finished() bool { return t.done }

func position(ts []task, name string) int {
	for i := 0; i < len(ts); i++ { // want `use slices.IndexFunc`
		if ts[i].name == name {
			return i
		}
	}
	return -1
}

func positionOfValue(names []string, name string) int {
	at := -1
	for i, n := range names { // want `use slices.Index`
		if n == name {
			at = i
			break
		}
	}
	return at
}

func inArray(grid *struct{ cells [3]int }) int {
	for i, n := range grid.cells { // want `use slices.IndexFunc`
		if n < 0 {
			return i
		}
	}
	return -1
}

func anyFinished(ts []task) bool {
	for _, t := range ts { // want `use slices.ContainsFunc`
		if t.finished() {
			return true
		}
	}
	return false
}

func (t *task) unnamed() bool { return t.name == "" }

// The method only reads, so a copy of the element will do.
func anyUnnamed(ts []task) bool {
	for i := range ts { // want `use slices.ContainsFunc`
		if ts[i].unnamed() {
			return true
		}
	}
	return false
}

func listed(names []string, name string) bool {
	for _, n := range names { // want `use slices.Contains\b[^;]*$`
		if n == name {
			return true
		}
	}
	return false
}

func unlisted(names []string, name string) bool {
	for _, n := range names { // want `use slices.Contains\b[^;]*$`
		if n == name {
			return false
		}
	}
	return true
}

func remove(names []string, name string) []string {
	for i, n := range names { // want `use slices.Index\b[^;]*$`
		if n == name {
			names = append(names[:i:i], names[i+1:]...)
			break
		}
	}
	return names
}

// The return would be left over at the end of the function.
func announce(names []string, name string) {
	for i, n := range names { // want `use slices.Index\b[^;]*$`
		if n == name {
			fmt.Println("at", i)
			return
		}
	}
}

func flagDeclaredEarlier(lines []string, word string) {
	found := false
	word = strings.ToLower(word)
	for _, line := range lines { // want `use slices.ContainsFunc`
		if trimmed := strings.TrimSpace(line); trimmed == word {
			found = true
			break
		}
	}
	fmt.Println(found)
}

func flagWithoutBreak(ns []int) bool {
	var negative bool
	for _, n := range ns { // want `use slices.ContainsFunc`
		if n < 0 {
			negative = true
		}
	}
	fmt.Println(negative)
	return negative
}

func flagOnlyTested(names []string, name string) error {
	ok := false
	for _, n := range names { // want `use slices.Contains\b[^;]*$`
		if n == name {
			ok = true
			break
		}
	}
	if !ok {
		return errors.New("unknown name")
	}
	return nil
}

func check(names []string) error {
	for _, name := range names { // want `use slices.Contains\b[^;]*$`
		if name == "-" {
			// A flag has got in among the names.
			return errors.New("misplaced flag")
		}
	}
	return nil
}

// The label goes with the loop that made it necessary.
func countUnlisted(names, known []string) (n int) {
next:
	for _, name := range names {
		for _, k := range known { // want `use slices.Contains\b[^;]*$`
			if name == k {
				continue next
			}
		}
		n++
	}
	return n
}

// The parameter would hide its type.
func anyLong(ts []task) bool {
	for _, task := range ts { // want `use slices.ContainsFunc`
		if len(task.name) > 3 {
			return true
		}
	}
	return false
}

func anyWithAWideCondition(candidates []task, prefix string) bool {
	for _, candidate := range candidates { // want `use slices.ContainsFunc`
		if candidate.done && strings.HasPrefix(candidate.name, prefix) {
			return true
		}
	}
	return false
}

func Run() {
	for _, ts := range [][]task{nil, {{"abcd", true}, {"", false}}} {
		fmt.Println(position(ts, ""), anyFinished(ts), anyUnnamed(ts), anyLong(ts), anyWithAWideCondition(ts, "a"))
	}
	for _, names := range [][]string{nil, {"a", "-"}} {
		fmt.Println(positionOfValue(names, "-"), check(names), countUnlisted(names, []string{"-"}), remove(names, "a"))
		fmt.Println(listed(names, "a"), unlisted(names, "a"), flagOnlyTested(names, "a"))
		announce(names, "-")
		flagDeclaredEarlier(names, "A")
	}
	fmt.Println(inArray(&struct{ cells [3]int }{[3]int{1, -1}}), flagWithoutBreak([]int{10, -1}))
}
