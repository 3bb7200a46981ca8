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
	for _, m := range ms { // declined `with style = "functional" it is rewritten`
		if m.age%2 == 0 {
			out = append(out, m.name+"!")
		}
	}
	return out
}

func recordElements(rs []record) []string {
	var out []string
	for _, r := range rs { // declined `with style = "functional" it is rewritten`
		if r.active {
			out = append(out, r.mail)
		}
	}
	return out
}

func commaOK(values []any) []int {
	var out []int
	for _, v := range values { // declined `with style = "functional" it is rewritten`
		if n, ok := v.(int); ok {
			out = append(out, n)
		}
	}
	return out
}

func changesItsCopy(words []string) []string {
	var out []string
	for _, w := range words { // declined `the loop may change its copy of the element: w`
		w = strings.TrimSpace(w)
		if w != "" {
			out = append(out, w)
		}
	}
	return out
}

func buildsAValue(words []string) []member {
	out := make([]member, len(words))
	for i, n := 0, len(words); i < n; i++ { // declined `the closure would be as long as the loop's body`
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
		out = append(out, -n)
	}
	return out
}

func entries(m map[string]int) []string {
	all := make([]string, 0, len(m))
	for k, v := range m { // want `use seq.MapEntries`
		all = append(all, k+strconv.Itoa(v))
	}
	return all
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

type test func(int) bool

func byANamedFuncType(ns []int, keep test) (out []int) {
	for _, n := range ns { // want `use seq.Filter`
		if keep(n) {
			out = append(out, n)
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

func lengthInAVariable(words []string) []int {
	n := len(words)
	out := make([]int, n)
	for i := range n { // want `use seq.Map`
		out[i] = len(words[i])
	}
	return out
}

func Run() {
	for _, ms := range [][]member{nil, {{"al", 30}, {"", 3}, {"bo", 19}}} {
		fmt.Printf("%#v %#v %#v\n", severalGuards(ms), methods(ms), twoLiterals(ms))
	}
	for _, words := range [][]string{nil, {}, {"2", "", " a b "}} {
		fmt.Printf("%#v %#v\n", changesItsCopy(words), buildsAValue(words))
		fmt.Printf("%#v %#v %#v\n", numbered(words), flattened(words), labelled(words))
		fmt.Printf("%#v\n", lengthInAVariable(words))
	}
	fmt.Printf("%#v %#v %#v\n", recordElements([]record{{mail: "a", active: true}, {}}), commaOK([]any{"", 1}), widened([2]int{1, 2}))
	fmt.Printf("%#v %#v\n", entries(nil), entries(map[string]int{"a": 1}))
	ns := []int{1, 2}
	replaced(ns)
	fmt.Println(byANamedFuncType(nil, nil), byANamedFuncType(ns, func(n int) bool { return n > 3 }))
	fmt.Println(generic(ns, func(n int) bool { return n > 3 }), ns)
}
