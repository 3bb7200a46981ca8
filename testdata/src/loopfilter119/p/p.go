// Package p is written for Go 1.19, in which an interface does not satisfy comparable.
package p

import "fmt"

type holder struct{ value any }

func entries(m map[fmt.Stringer]string) []string {
	out := make([]string, 0, len(m))
	for k, v := range m { // declined `go1.19, not go1.20`
		out = append(out, k.String()+v)
	}
	return out
}

func set(all []holder) map[holder]bool {
	set := map[holder]bool{}
	for _, h := range all { // declined `go1.19, not go1.20`
		set[h] = true
	}
	return set
}

func distinct(all []error) []error {
	seen := map[error]bool{}
	var out []error
	for _, err := range all { // declined `go1.19, not go1.20`
		if !seen[err] {
			seen[err] = true
			out = append(out, err)
		}
	}
	return out
}

func byText(all []error) map[string]error {
	index := map[string]error{}
	for _, err := range all { // want `use seq.KeyBy`
		index[err.Error()] = err
	}
	return index
}

func Run() { fmt.Println(entries(nil), set([]holder{{1}}), distinct(nil), byText(nil)) }
