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

func remove(ts []task, name string) []task {
	for i, t := range ts { // want `use slices.IndexFunc`
		if t.name == name {
			ts = append(ts[:i:i], ts[i+1:]...)
			break
		}
	}
	return ts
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

func allNamed(ts []task) bool {
	for _, t := range ts { // want `use slices.ContainsFunc`
		if t.done {
			continue
		}
		if t.name == "" {
			return false
		}
	}
	return true
}

func anyText(values []any) bool {
	for _, v := range values { // want `use slices.ContainsFunc`
		if s, ok := v.(string); ok {
			if trimmed := strings.TrimSpace(s); trimmed != "" {
				return true
			}
		}
	}
	return false
}

func bothKnown(names []string, a, b map[string]int) bool {
	for _, name := range names { // want `use slices.ContainsFunc`
		n, ok := a[name]
		if !ok {
			continue
		}
		if m, ok := b[name]; ok && m == n {
			return true
		}
	}
	return false
}

func flags(ns []int) (bool, bool) {
	var negative bool
	for _, n := range ns { // want `use slices.ContainsFunc`
		if n < 0 {
			negative = true
			break
		}
	}
	small := true
	for _, n := range ns { // want `use slices.ContainsFunc`
		if n > 9 {
			small = false
		}
	}
	return negative, small
}

func check(names []string) error {
	for _, name := range names { // want `use slices.ContainsFunc`
		if strings.HasPrefix(name, "-") {
			// A flag has got in among the names.
			return errors.New("misplaced flag")
		}
	}
	return nil
}

func countUnlisted(names, prefixes []string) (n int) {
next:
	for _, name := range names {
		for _, prefix := range prefixes { // want `use slices.ContainsFunc`
			if strings.HasPrefix(name, prefix) {
				continue next
			}
		}
		n++
	}
	return n
}

// A condition of three levels is negated as a whole.
func allSettled(ts []task) bool {
	for _, t := range ts { // want `use slices.ContainsFunc`
		if t.done || t.name != "" && (t.name[0] == '_' || t.name[0] == '.') {
			continue
		}
		return false
	}
	return true
}

func first(ts []task) (task, bool) {
	for _, t := range ts { // want `use slices.IndexFunc`
		if !t.done {
			return t, true
		}
	}
	return task{}, false
}

func firstName(ts []task) string {
	name := "none"
	for i := range ts { // want `use slices.IndexFunc`
		if ts[i].done {
			name = ts[i].name
			break
		}
	}
	return name
}

func Run() {
	fmt.Println(allSettled([]task{{name: "_a"}, {done: true}}), allSettled([]task{{name: "a"}}))
	for _, ts := range [][]task{nil, {{"a", true}, {"", false}}} {
		fmt.Println(position(ts, ""), remove(ts, "a"), anyFinished(ts), allNamed(ts), anyUnnamed(ts), firstName(ts))
		fmt.Println(first(ts))
	}
	names := []string{"a", "-b"}
	fmt.Println(positionOfValue(names, "-b"), check(names), countUnlisted(names, []string{"-"}), anyText([]any{1, " "}))
	fmt.Println(inArray(&struct{ cells [3]int }{[3]int{1, -1}}), bothKnown(names, map[string]int{"a": 1}, map[string]int{"a": 1}))
	fmt.Println(flags([]int{10, -1}))
}
