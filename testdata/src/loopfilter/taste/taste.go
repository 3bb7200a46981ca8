// Package taste holds loops that a call could replace exactly, but not improve.
package taste

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

type job struct {
	name string
	done bool
}

var started int

func (j *job) start() bool  { started++; return j.done }
func (j *job) flush() error { return os.Remove(j.name) }
func (j *job) greet() bool  { fmt.Println(j.name); return j.done }

func allDone(jobs []job) bool {
	for _, j := range jobs { // declined `after .funclint init -style functional. it is rewritten`
		if !j.done {
			return false
		}
	}
	return true
}

func noneBlank(names []string, blank func(string) bool) bool {
	for _, name := range names { // declined `after .funclint init -style functional. it is rewritten`
		if blank(name) {
			return false
		}
	}
	return true
}

func keepsPrefixed(line string) []string {
	words := strings.Fields(line)
	kept := words[:0]
	for _, w := range words { // declined `it adds a negation`
		if strings.HasPrefix(w, "x") {
			kept = append(kept, w)
		}
	}
	return kept
}

func inAHeader(jobs []job) error {
	for _, j := range jobs { // declined `it adds a closure to a header`
		if j.name == "" {
			return errors.New("no name")
		}
	}
	return nil
}

func indexOnlyToFetch(jobs []job, name string) *job {
	for i := range jobs {
		if jobs[i].name == name {
			return &jobs[i]
		}
	}
	return nil
}

func startsUntilOneIsDone(jobs []*job) bool {
	for _, j := range jobs { // declined `it hides an effect in a callback`
		if j.start() {
			return true
		}
	}
	return false
}

func flushesUntilOneFails(jobs []*job) bool {
	for _, j := range jobs { // declined `it hides an effect in a callback`
		if j.flush() != nil {
			return true
		}
	}
	return false
}

func greetsUntilOneIsDone(jobs []*job) bool {
	for _, j := range jobs { // declined `it hides an effect in a callback`
		if j.greet() {
			return true
		}
	}
	return false
}

func flagWithAComment(names []string, name string) {
	found := false // until shown otherwise
	name = strings.ToLower(name)
	for _, n := range names { // declined `the declaration of found would be left over`
		if n == name {
			found = true
			break
		}
	}
	fmt.Println(found)
}

func needsAnImport(dir string) bool {
	entries, _ := os.ReadDir(dir)
	infos := infosOf(entries)
	for _, info := range infos { // declined `it imports io/fs only to spell a parameter's type`
		if info.Size() > 0 {
			return true
		}
	}
	return false
}

func oneOfTwo(all, extra []string, limit func() string) error {
	for _, name := range all { // declined `its siblings of the same form would stay`
		if name == "" {
			return errors.New("empty")
		}
	}
	for _, name := range extra { // declined `it adds a closure to a header`
		if name > limit() {
			return errors.New("too late")
		}
	}
	return nil
}

func searchInASearch(wanted, have []string) bool {
	for _, name := range wanted { // declined `hide one search within another`
		if !slices.Contains(have, name) {
			return true
		}
	}
	return false
}

func mixedCondition(jobs []job) bool {
	for _, j := range jobs { // declined `the predicate would mix`
		if j.done && (j.name == "" || j.name == "-") {
			return true
		}
	}
	return false
}

func severalSteps(values []any) bool {
	for _, v := range values { // declined `the closure would be as long as the loop's body`
		if s, ok := v.(string); ok && s != "" {
			return true
		}
	}
	return false
}

func tooWide(theNamesThatWereGivenOnTheCommandLine []string, theNameThatWeAreLookingFor string) bool {
	if theNameThatWeAreLookingFor != "" {
		for _, n := range theNamesThatWereGivenOnTheCommandLine { // declined `a line would pass column 100`
			if n == theNameThatWeAreLookingFor+theNameThatWeAreLookingFor {
				return true
			}
		}
		return false
	}
	return false
}

func presizedKeys(m map[string]int) []string {
	keys := make([]string, 0, len(m))
	for k := range m { // declined `the call would not preallocate the result`
		keys = append(keys, k)
	}
	return keys
}

func keptFromModernize(names []string, name string) bool {
	for _, n := range names { //nolint:modernize // The loop is inlined.
		if n == name {
			return true
		}
	}
	return false
}

const notFound = -1

func namedMiss(names []string, wanted string) int {
	for i, name := range names { // declined `keep the loop`
		if strings.EqualFold(name, wanted) {
			return i
		}
	}
	return notFound
}
