package loopfilter_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// This file is the grammar of the property test. In its fragments, EL is the
// current element, KEY an int read from it, SRC the source and OUT the result.

// An elementType says how a generated package spells its elements.
type elementType struct{ name, typ, key, build string }

var elementTypes = []elementType{
	{"ints", "int", "%s", "n"},
	{"structs", "item", "%s.n", "item{n: n}"},
	{"pointers", "*item", "%s.n", "pointer(n)"},
}

// prelude is what the generated functions call. Run gives each of them nil,
// empty, short and long inputs, some with spare capacity, and prints the input's
// whole array, the holder and the trace afterwards, even after a panic.
const prelude = `
import (
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"
)

type (
	item     struct{ n, other int }
	elem     = TYPE
	elems    []elem
	numbers  []int
	holder   struct {
		items, elems []elem
		ints         []int
		total        int
	}
)

var (
	trace   string
	current []elem // an alias of the input
	held    *holder
	unknown = func(n int) bool { return even(n) }
	_, _, _ = math.NaN, slices.Sort[[]int], sort.Ints
)

func pointer(n int) *item {
	if n == 7 {
		return nil
	}
	return &item{n: n}
}

func build(n int) elem { return BUILD }
func key(e elem) int   { return KEYOF }
func big(e elem) bool  { return KEYOF > 2 }
// These have their effects in a func literal. The proofs follow that, but the
// check for effects that a reader would miss does not, and so leaves the proofs to be tested.
func even(n int) bool  { func() { trace += fmt.Sprint(" even", n) }(); return n%2 == 0 }
func twice(n int) int  { func() { trace += fmt.Sprint(" twice", n) }(); return 2 * n }
func bump(n *int) bool { func() { *n++ }(); return *n > 2 }
func shift(e *elem) bool { func() { *e = build(key(*e) + 1) }(); return true }
func float(n int) float64 { return float64(n) / float64(n%3) * float64(n%3) } // NaN for multiples of 3
func peek() int        { return len(held.elems) + len(held.ints) + held.total }
func halve() bool      { func() { held.items = held.items[:len(held.items)/2] }(); return true }
func poke() bool {
	func() {
		for i := range current {
			current[i] = build(len(trace)%5 + i)
		}
		trace += " poke"
	}()
	return true
}

// table shows a map whose keys are below 30.
func table[V any](m map[int]V, value func(V)) {
	for k := range 30 {
		if v, ok := m[k]; ok {
			note(k)
			value(v)
		}
	}
	note(len(m), m == nil)
}

func traced(s []elem) iter.Seq[elem] {
	return func(yield func(elem) bool) {
		defer func() { trace += " done" }()
		for _, e := range s {
			if trace += fmt.Sprint(" next", peek()); !yield(e) {
				return
			}
		}
	}
}

// entries has at most one entry, so that its order is fixed.
func entries(s []elem) map[int]elem {
	if s == nil {
		return nil
	}
	m := map[int]elem{}
	for _, e := range s[:min(1, len(s))] {
		m[len(s)] = e
	}
	return m
}

func text(v any) (s string) {
	defer func() {
		if recover() != nil {
			s = "nil"
		}
	}()
	if e, ok := v.(elem); ok {
		return fmt.Sprint(key(e))
	}
	return fmt.Sprint(v)
}

// list cannot tell nil from empty, and show can.
func list[S ~[]E, E any](s S) {
	for _, e := range s {
		trace += " " + text(e)
	}
}

func show[S ~[]E, E any](s S) {
	trace += fmt.Sprintf(" %T %t", s, s == nil)
	list(s)
}

func note(values ...any) { list(values) }

func try(name string, f func([]elem, *holder)) {
	for _, numbers := range [][]int{nil, {}, {4}, {7}, {3, 0, 4}, {1, 2, 6, 5, 2}, {4, 4, 7, 1}, {5, 3, 3, 2, 9, 8}} {
		var in []elem
		if numbers != nil {
			in = make([]elem, 0, len(numbers)+len(numbers)%2*3)
		}
		for _, n := range numbers {
			in = append(in, build(n))
		}
		trace, current, held = "", in, &holder{items: in, ints: []int{8}, total: 1}
		func() {
			defer func() { trace += fmt.Sprint(" panic:", recover() != nil) }()
			f(in, held)
		}()
		list(in[:cap(in)])
		show(held.items)
		show(held.elems)
		show(held.ints)
		fmt.Println(name, numbers, held.total, trace)
	}
}
`

// A sourceForm is a way to write a loop's header.
type sourceForm struct{ header, element, kind string }

var sourceForms = []sourceForm{
	{"for _, e := range SRC {", "e", "slice"},
	{"for _, e := range SRC {", "e", "slice"},
	{"for i, e := range SRC {", "e", "indexed"},
	{"for i := range SRC {", "SRC[i]", "indexed"},
	{"for i := range len(SRC) {", "SRC[i]", "indexed"},
	{"for i := 0; i < len(SRC); i++ {", "SRC[i]", "indexed"},
	{"for i, n := 0, len(SRC); i < n; i++ {", "SRC[i]", "indexed"},
	{"for i := 0; i < len(SRC); i++ {\ne := SRC[i]", "e", "indexed"},
	{"for i := 0; i < size; i++ {", "SRC[i]", "indexed"},
	{"for _, e := range m {", "e", "map"},
	{"for k := range m {", "m[k]", "map"},
	{"for e := range traced(in) {", "e", "iterator"},
}

// sliceSources declare SRC, where that is needed, and name it.
var sliceSources = [][2]string{
	{"", "in"}, {"", "in"}, {"", "h.items"},
	{"own := slices.Clone(in)\n", "own"},
	{"own := elems(slices.Clone(in))\n", "own"},
	{"array := [3]elem{build(3), build(2), build(4)}\ncurrent = array[:]\n", "array"},
}

var (
	plainConditions = []string{
		"KEY > 2", "KEY%2 == 0", "KEY != 4", "!(KEY < 2)", "KEY > 1 && KEY < 6", "KEY == 3 || KEY >= 5 && KEY != 8",
		"float(KEY) > 2", "big(EL)", "!big(EL)", "EL == build(4)", "even(KEY)", "12/KEY > 2", "unknown(KEY)",
	}
	nastyConditions = []string{
		"poke() && KEY > 2", "KEY > 2 && poke()", "halve() && KEY > 1", "KEY > peek()", "shift(&EL) && KEY > 3", "KEY > SEEN", "bump(&calls) && KEY > 0",
	}
	plainValues = []string{"KEY", "KEY + 1", "key(EL)", "twice(KEY)", "12 / KEY"}
	nastyValues = []string{"KEY + peek()", "KEY + SEEN", "twice(KEY) + len(fmt.Sprint(poke()))"}
)

// A sinkForm is a function's body around a loop. HEAD is the loop's header and
// STAGES or a single GUARD wraps the statements in the braces after it. The function is called
// through a wrapper that hands its results to use.
type sinkForm struct {
	needs   string // the kinds of source that it takes, or "" for all
	results string
	body    string
	seen    string // an int that depends on the result so far
}

func appendForms(item, named, value string) []sinkForm {
	var forms []sinkForm
	loop := "HEAD STAGES«out = append(out, " + value + ")» }\n"
	for _, start := range []string{
		"var out []T\n", "var out " + named + "\n", "out := []T{}\n", "out := make([]T, 0, len(SRC))\n", "out := make(" + named + ", 0, 4)\n",
		"out := make([]T, 1)\n", "var out []T\nnote(0)\n",
	} {
		for _, end := range []string{"show(out)", "list(out)"} {
			forms = append(forms, sinkForm{"", "", strings.ReplaceAll(start, "T", item) + loop + end, "len(out)"})
		}
	}
	field := "h." + map[string]string{"elem": "elems", "int": "ints"}[item]
	return append(forms,
		sinkForm{"", "[]" + item, "var out []" + item + "\n" + loop + "return out", "len(out)"},
		sinkForm{"", "(out []" + item + ")", loop + "return out", "len(out)"},
		sinkForm{"", "(out []" + item + ")", "defer func() { _ = recover() }()\n" + loop + "return", "len(out)"},
		sinkForm{"", "", "var out []" + item + "\ndefer func() { show(out) }()\n" + loop, "len(out)"},
		sinkForm{"", "", "h.total++\n" + strings.ReplaceAll(loop, "out", field), "len(" + field + ")"},
		sinkForm{"", "", field + " = nil\n" + strings.ReplaceAll(loop, "out", field), "len(" + field + ")"},
	)
}

func withoutStages(forms []sinkForm) []sinkForm {
	for i := range forms {
		forms[i].body = strings.NewReplacer("STAGES«", "\n", "»", "").Replace(forms[i].body)
	}
	return forms
}

// sinkForms has a list for each kind of sink, so that the kinds are equally likely.
var sinkForms = [][]sinkForm{
	appendForms("elem", "elems", "EL"),
	appendForms("elem", "elems", "EL"),
	appendForms("int", "numbers", "VALUE"),
	withoutStages(appendForms("int", "numbers", "VALUE")),
	withoutStages(appendForms("int", "numbers", "[]int{1, 2}[:VALUE%3]...")),
	{
		{"indexed", "", "out := make([]int, len(SRC))\nHEAD\nout[i] = VALUE }\nshow(out)", "out[0]"},
		{"indexed", "", "out := make(numbers, len(SRC))\nnote(1)\nHEAD\nv := VALUE\nout[i] = v + i }\nshow(out)", "out[0]"},
		{"indexed", "", "h.ints = make([]int, len(SRC))\nHEAD\nh.ints[i] = VALUE }", "h.ints[0]"},
		{"slice map", "", "out := make([]int, len(SRC))\nj := 0\nHEAD\nout[j] = VALUE\nj++ }\nshow(out)", "j"},
		{"map", "", "j := 0\nout := make([]elem, len(SRC))\nHEAD\nout[j] = EL\nj++ }\nshow(out)", "j"},
		{"indexed", "", "HEAD\nSRC[i] = build(VALUE) }\nlist(SRC[:])", "key(SRC[0])"},
	},
	{
		{"slice indexed", "", "kept := SRC[:0]\nHEAD STAGES«kept = append(kept, EL)» }\nshow(kept)", "len(kept)"},
		{"slice indexed", "", "kept := SRC[:0]\nHEAD STAGES«kept = append(kept, EL)» }\nshow(kept)\nlist(SRC[:])", "len(kept)"},
		{"slice indexed", "", "kept := SRC[:0]\nHEAD STAGES«kept = append(kept, EL)» }\nclear(SRC[len(kept):])\nshow(kept)", "len(kept)"},
		{"resizable", "", "kept := SRC[:0]\nHEAD STAGES«kept = append(kept, EL)» }\nSRC = kept\nshow(SRC)", "len(kept)"},
		{"resizable", "", "j := 0\nHEAD STAGES«SRC[j] = EL\nj++» }\nSRC = SRC[:j]\nshow(SRC)", "j"},
		{"shrinking", "", "for i := 0; i < len(SRC); i++ { STAGES«SRC = append(SRC[:i], SRC[i+1:]...)\ni--» }\nshow(SRC)", "len(SRC)"},
		{"shrinking", "", "for i := len(SRC) - 1; i >= 0; i-- { STAGES«SRC = slices.Delete(SRC, i, i+1)» }\nshow(SRC)", "len(SRC)"},
		{"keyed", "", "HEAD STAGES«delete(m, k)» }\nnote(len(m))", "len(m)"},
	},
	{
		{"", "bool", "HEAD STAGES«return true» }\nreturn false", ""},
		{"", "bool", "HEAD STAGES«return false» }\nreturn true", ""},
		{"", "", "found := false\nHEAD STAGES«found = true\nbreak» }\nnote(found)", ""},
		{"", "", "all := true\nHEAD STAGES«all = false» }\nnote(all)", ""},
		{"", "", "HEAD STAGES«note(1)\nbreak» }", ""},
		{"indexed", "int", "HEAD STAGES«return i» }\nreturn -1", ""},
		{"indexed", "", "at := -1\nHEAD STAGES«at = i\nbreak» }\nnote(at)", "at"},
		{"indexed", "(int, bool)", "HEAD STAGES«return i, true» }\nreturn 0, false", ""},
		{"", "(elem, bool)", "HEAD STAGES«return EL, true» }\nvar zero elem\nreturn zero, false", ""},
	},
	{
		{"slice indexed", "(elem, bool)", "HEAD GUARD«return EL, true» }\nvar zero elem\nreturn zero, false", ""},
		{"slice indexed", "int", "count := 0\nHEAD GUARD«count++» }\nreturn count", "count"},
		{"slice indexed", "int", "sum := 0\nHEAD\nsum += VALUE }\nreturn sum", "sum"},
	},
	{
		{"", "", "sum := 0\nHEAD STAGES«sum += VALUE» }\nnote(sum)", "sum"},
		{"", "", "sum := int8(100)\nHEAD STAGES«sum = sum + int8(VALUE)*9» }\nnote(sum)", "int(sum)"},
		{"", "", "sum := 1e16\nHEAD STAGES«sum += float64(VALUE)» }\nnote(sum - 1e16)", ""},
		{"", "", "var sum float64\nHEAD STAGES«sum += float(VALUE)» }\nnote(sum)", ""},
		{"", "(sum int)", "defer func() { _ = recover() }()\nHEAD STAGES«sum += VALUE» }\nreturn sum", "sum"},
		{"", "", "h.total++\nHEAD STAGES«h.total += VALUE» }", "h.total"},
		{"", "int", "count := 0\nHEAD STAGES«count++» }\nreturn count", "count"},
		{"", "", "var count uint8 = 254\nHEAD STAGES«count++» }\nnote(count)", "int(count)"},
	},
	{
		{"slice indexed", "", "set := map[int]bool{}\nHEAD\nset[VALUE] = true }\ntable(set, func(v bool) { note(v) })", "len(set)"},
		{"slice indexed", "", "set := make(map[elem]struct{}, len(SRC))\nHEAD\nset[EL] = struct{}{} }\nnote(len(set))", "len(set)"},
		{"slice indexed", "", "index := map[int]elem{}\nHEAD\nindex[VALUE] = EL }\ntable(index, func(e elem) { note(e) })", "len(index)"},
		{"slice indexed", "", "index := map[int]int{}\nHEAD\nk := VALUE\nindex[k] = VALUE }\ntable(index, func(n int) { note(n) })", "len(index)"},
		{"", "", "index := map[int]int{}\nHEAD STAGES«index[VALUE] = VALUE» }\ntable(index, func(n int) { note(n) })", "len(index)"},
	},
	{
		{"slice indexed", "", "groups := map[int][]elem{}\nHEAD\nk := VALUE % 2\ngroups[k] = append(groups[k], EL) }\ntable(groups, show)", "len(groups)"},
		{"slice indexed", "", "groups := map[int][]elem{}\nHEAD\ngroups[KEY%2] = append(groups[KEY%2], EL) }\ntable(groups, show)", "len(groups)"},
		{"slice indexed", "", "groups := map[int]numbers{}\nHEAD\ngroups[KEY%2] = append(groups[KEY%2], VALUE) }\ntable(groups, show)", "len(groups)"},
		{"slice indexed", "", "groups := map[int][]int{}\nHEAD\ngroups[twice(KEY)] = append(groups[twice(KEY)], VALUE) }\ntable(groups, show)", "len(groups)"},
	},
	{
		{"slice indexed", "", "seen := map[elem]bool{}\nvar out []elem\nHEAD\nif !seen[EL] { seen[EL] = true\nout = append(out, EL) } }\nshow(out)", ""},
		{"slice indexed", "", "out := []elem{}\nseen := map[int]struct{}{}\nHEAD\nk := VALUE\nif _, ok := seen[k]; ok { continue }\nout = append(out, EL)\nseen[k] = struct{}{} }\nshow(out)", "len(seen)"},
		{"slice indexed", "", "var yes, no []elem\nHEAD GUARD«yes = append(yes, EL)\n} else {\nno = append(no, EL)» }\nshow(yes)\nshow(no)", "len(no)"},
		{"slice indexed", "", "yes := elems{}\nno := []elem{}\nHEAD GUARD«yes = append(yes, EL)\ncontinue»no = append(no, EL) }\nshow(yes)\nlist(no)", "len(yes)"},
		{"slice indexed", "elem", "HEAD STAGES«return EL» }\nvar zero elem\nreturn zero", ""},
		{"slice indexed", "", "var found elem\nHEAD STAGES«found = EL\nbreak» }\nnote(found)", ""},
		{"slice indexed", "bool", "HEAD GUARD«return false» }\nreturn true", ""},
		{"slice indexed", "", "all := true\nHEAD STAGES«all = false\nbreak» }\nnote(all)", ""},
	},
	{
		{"slice indexed", "elem", "best := SRC[0]\nHEAD\nif KEY/2 COMPARE BEST/2 { best = EL } }\nreturn best", ""},
		{"slice indexed", "", "best := SRC[0]\nfor _, e := range SRC[1:] {\nif key(best)/2 COMPARE key(e)/2 { best = e } }\nnote(best)", ""},
		{"slice indexed", "", "best := SRC[0]\nHEAD\nif float(KEY) COMPARE float(BEST) { best = EL } }\nnote(best)", ""},
		{"slice indexed", "", "best := SRC[0]\nHEAD\nif twice(KEY) COMPARE twice(BEST) { best = EL } }\nnote(best)", ""},
		{"slice indexed", "int", "best := FIRST\nHEAD\nbest = min(best, KEY) }\nreturn best", ""},
		{"", "", "best := 3\nHEAD\nif KEY COMPARE best { best = KEY } }\nnote(best)", ""},
		{"keyed", "", "var keys []int\nHEAD\nkeys = append(keys, k) }\nsort.Ints(keys)\nshow(keys)", ""},
		{"keyed", "", "keys := make([]int, 0, len(m))\nHEAD\nkeys = append(keys, k) }\nslices.Sort(keys)\nshow(keys)", ""},
		{"", "", "HEAD STAGES«note(VALUE)\npoke()» }", ""},
		{"", "", "HEAD STAGES«defer note(EL)\nif calls++; calls > 1 { break }\nnote(0)» }", "calls"},
	},
}

// A generator writes the functions of one package.
type generator struct {
	*rand.Rand
	elementType
}

func pick[T any](g generator, choices []T) T { return choices[g.IntN(len(choices))] }

// mostly picks from plain, and now and then from nasty.
func (g generator) mostly(plain, nasty []string) string {
	if g.IntN(3) == 0 {
		return pick(g, nasty)
	}
	return pick(g, plain)
}

func (g generator) condition(addressable bool) string {
	cond := g.mostly(plainConditions, nastyConditions)
	if !addressable && strings.Contains(cond, "&EL") {
		return "KEY > 3"
	}
	return cond
}

// stages wraps sink in up to three guards and temporaries.
func (g generator) stages(sink string, addressable bool) string {
	for n := range []int{0, 1, 1, 1, 2, 3}[g.IntN(6)] {
		cond := g.condition(addressable)
		if g.IntN(8) == 0 {
			sink = strings.Replace(sink, "VALUE", fmt.Sprintf("t%d", n), 1)
		}
		forms := []string{
			"if COND {\nSINK\n}", "if COND {\nSINK\n}", "if COND {\ncontinue\n}\nSINK", "if COND {\ncontinue\n} else {\nSINK\n}",
			"if ok := COND; ok {\nSINK\n}", "if ok := COND; !ok {\ncontinue\n}\nSINK",
			"TEMP := VALUE\nif TEMP > 3 {\nSINK\n}", "if TEMP, ok := map[int]int{2: 5, 4: 1}[KEY]; ok && TEMP > 0 {\nSINK\n}",
		}
		if strings.Contains(sink, fmt.Sprintf("t%d", n)) {
			forms = forms[len(forms)-2:]
		}
		sink = strings.NewReplacer("COND", cond, "SINK", sink, "TEMP", fmt.Sprintf("t%d", n)).Replace(pick(g, forms))
	}
	return "\n" + sink + "\n"
}

// source picks a header and a source that suit form.
func (g generator) source(form sinkForm) (f sourceForm, declaration, name string) {
	for {
		f = pick(g, sourceForms)
		named := pick(g, sliceSources)
		overSlice := f.kind == "slice" || f.kind == "indexed"
		switch {
		case f.kind == "map" && (form.needs == "" || strings.Contains(form.needs, "map") || form.needs == "keyed" && f.element != "e"):
			return f, "m := entries(in)\n", "m"
		case f.kind == "iterator" && form.needs == "":
			return f, "", "in"
		case overSlice && form.needs == "resizable" && named[1] != "array",
			overSlice && form.needs == "shrinking" && named[1] != "array" && f.element != "e",
			overSlice && (form.needs == "" || strings.Contains(form.needs, f.kind)):
			return f, named[0], named[1]
		}
	}
}

// function writes a function called name, and the expression that Run tries.
func (g generator) function(name string) (declaration, use string) {
	form := pick(g, pick(g, sinkForms))
	src, prologue, source := g.source(form)
	body := form.body
	if before, rest, ok := strings.Cut(body, "STAGES«"); ok {
		sink, after, _ := strings.Cut(rest, "»")
		body = before + g.stages(sink, src.element != "m[k]") + after
	}
	body = strings.NewReplacer("GUARD«", "\nif "+g.condition(src.element != "m[k]")+" {\n", "»", "\n}\n").Replace(body)
	for strings.Contains(body, "VALUE") {
		body = strings.Replace(body, "VALUE", "("+g.mostly(plainValues, nastyValues)+")", 1)
	}
	header := src.header
	if !strings.Contains(body, "[i]") && !strings.Contains(body, "return i") && !strings.Contains(body, "= i\n") {
		header = strings.Replace(header, "i, e :=", "_, e :=", 1)
	}
	if !strings.Contains(body, "EL") && !strings.Contains(body, "KEY") && strings.Contains(body, "HEAD") {
		header += "\n_ = EL"
		if strings.Contains(body, "keys") {
			header = src.header
		}
	}
	seen := form.seen
	if seen == "" {
		seen = "calls"
	}
	for _, step := range [][2]string{
		{"HEAD", header}, {"SEEN", seen}, {"COMPARE", pick(g, []string{"<", ">", "<=", ">="})},
		{"BEST", fmt.Sprintf(g.key, "best")}, {"FIRST", fmt.Sprintf(g.key, "SRC[0]")},
		{"KEY", fmt.Sprintf(g.key, "EL")}, {"EL", src.element}, {"SRC", source},
	} {
		body = strings.ReplaceAll(body, step[0], step[1])
	}
	if strings.Contains(body, "< size") {
		prologue += "size := len(" + source + ")\n"
	}
	if strings.Contains(body, "calls") {
		prologue += "calls := 0\n"
	}
	declaration = fmt.Sprintf("func %s(in []elem, h *holder) %s {\n%s%s\n}\n\n", name, form.results, prologue, body)
	switch {
	case form.results == "":
		return declaration, name
	case strings.Contains(form.results, "[]"):
		return declaration, fmt.Sprintf("func(in []elem, h *holder) { %s(%s(in, h)) }", pick(g, []string{"show", "list"}), name)
	}
	return declaration, fmt.Sprintf("func(in []elem, h *holder) { note(%s(in, h)) }", name)
}
