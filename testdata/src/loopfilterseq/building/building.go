package building

import (
	"fmt"
	"strconv"
	"strings"
)

type member struct {
	name string
	age  int
}

type record struct {
	name, mail, note string
	active           bool
}

func (m member) adult() bool   { fmt.Println("test", m.name); return m.age >= 18 }
func (m member) title() string { fmt.Println("map", m.name); return strings.ToUpper(m.name) }

func severalGuards(ms []member) []member {
	var out []member
	for i := 0; i < len(ms); i++ { // want `use seq.Filter`
		if ms[i].name == "" || ms[i].name == "-" {
			continue
		}
		if ms[i].age > 2 {
			out = append(out, ms[i])
		}
	}
	return out
}

func methods(ms []member) (out []string) {
	for _, m := range ms { // want `use seq.FilterMap`
		if m.adult() {
			out = append(out, m.title())
		}
	}
	return out
}

func twoLiterals(ms []member) []string {
	var out []string
	for _, m := range ms { // want `use seq.FilterMap`
		if m.age%2 == 0 {
			out = append(out, m.name+"!")
		}
	}
	return out
}

func largeElements(rs []record) []string {
	var out []string
	for _, r := range rs { // want `use seq.Choose`
		if r.active {
			out = append(out, r.mail)
		}
	}
	return out
}

func commaOK(values []any) []int {
	var out []int
	for _, v := range values { // want `use seq.Choose`
		if n, ok := v.(int); ok {
			out = append(out, n)
		}
	}
	return out
}

func shadowsItsElement(values []any) []string {
	var out []string
	for _, v := range values { // want `use seq.Choose`
		if v, ok := v.(string); ok {
			out = append(out, v)
		}
	}
	return out
}

// The n that the guard declares is not the one that is appended.
func guardHidesAName(m map[string]int, keys []string, n int) []int {
	var out []int
	for _, k := range keys { // want `use seq.Choose`
		if n := m[k]; n > 1 {
			continue
		}
		out = append(out, n)
	}
	return out
}

func sharedTemporary(words []string) []string {
	var out []string
	for _, w := range words { // want `use seq.Choose`
		n, err := strconv.Atoi(w)
		if err != nil {
			continue
		}
		out = append(out, strings.Repeat("*", n))
	}
	return out
}

func changesItsCopy(words []string) []string {
	var out []string
	for _, w := range words { // want `use seq.Choose`
		w = strings.TrimSpace(w)
		if w != "" {
			out = append(out, w)
		}
	}
	return out
}

func buildsAValue(words []string) []member {
	out := make([]member, len(words))
	for i, n := 0, len(words); i < n; i++ { // want `use seq.Map`
		w := words[i]
		m := member{name: w}
		if w == "" {
			m.age = -1
		}
		out[i] = m
	}
	return out
}

func numbered(words []string) []string {
	out := make([]string, 0, len(words))
	for i, w := range words { // want `use seq.MapIndexed`
		line := strconv.Itoa(i) + w
		out = append(out, line)
	}
	return out
}

func flattened(lines []string) []string {
	var out []string
	for _, line := range lines { // want `use seq.FlatMap`
		out = append(out, strings.Fields(line)...)
	}
	return out
}

func widened(ns [2]int) []any {
	out := []any{}
	for _, n := range ns { // want `use seq.Map`
		out = append(out, n)
	}
	return out
}

func entries(m map[string]int) (all, big []string) {
	all = make([]string, 0, len(m))
	for k, v := range m { // want `use seq.MapEntries`
		all = append(all, k+strconv.Itoa(v))
	}
	for k, v := range m { // want `use seq.ChooseEntries`
		if v > 1 {
			big = append(big, k)
		}
	}
	return all, big
}

func generic[S ~[]E, E any](s S, keep func(E) bool) S {
	var out S
	for _, e := range s { // want `use seq.Filter`
		if keep(e) {
			out = append(out, e)
		}
	}
	return out
}

func labelled(words []string) []string {
	var out []string
	fmt.Println(len(words))
words:
	for _, w := range words { // want `use seq.Filter`
		if w == "" {
			continue words
		}
		out = append(out, w)
	}
	return out
}

func replaced(ns []int) {
	for i := range ns { // want `use seq.MapInPlace`
		ns[i] = ns[i]*2 + 1
	}
}

func scaled(ns []int, by int) {
	for i := range ns { // want `use seq.MapInPlace`
		ns[i] *= by + 1
	}
}

func byWriteIndex(words []string) []string {
	out := make([]string, len(words))
	n := 0
	for _, w := range words { // want `use seq.AppendFilter`
		if w != "" {
			out[n] = w
			n++
		}
	}
	return out[:n]
}

func lengthInAVariable(words []string) []int {
	n := len(words)
	out := make([]int, n)
	for i := range n { // want `use seq.Map`
		out[i] = len(words[i])
	}
	return out
}

func inPlace(ns []int) []int {
	kept := ns[:0]
	for _, n := range ns { // want `use seq.AppendFilter`
		if n > 3 {
			kept = append(kept, n)
		}
	}
	return kept
}

func Run() {
	for _, ms := range [][]member{nil, {{"al", 30}, {"", 3}, {"bo", 19}}} {
		fmt.Printf("%#v %#v %#v\n", severalGuards(ms), methods(ms), twoLiterals(ms))
	}
	for _, words := range [][]string{nil, {}, {"2", "", " a b "}} {
		fmt.Printf("%#v %#v %#v\n", sharedTemporary(words), changesItsCopy(words), buildsAValue(words))
		fmt.Printf("%#v %#v %#v\n", numbered(words), flattened(words), labelled(words))
		fmt.Printf("%#v %#v\n", byWriteIndex(words), lengthInAVariable(words))
	}
	fmt.Printf("%#v %#v %#v\n", largeElements([]record{{mail: "a", active: true}, {}}), commaOK([]any{"", 1}), widened([2]int{1, 2}))
	fmt.Println(shadowsItsElement([]any{1, "a"}), guardHidesAName(map[string]int{"a": 1}, []string{"a"}, 7))
	all, big := entries(map[string]int{"a": 1})
	fmt.Printf("%#v %#v\n", all, big)
	ns := []int{1, 2}
	replaced(ns)
	scaled(ns, 1)
	fmt.Println(generic(ns, func(n int) bool { return n > 3 }), inPlace(ns), ns)
}
