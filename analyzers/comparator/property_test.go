package comparator_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const generatedHead = `package p

import (
	"fmt"
	"sort"
	"strings"
	"time"
)

type row struct {
	id, n int8
	on    bool
	text  string
	at    *time.Time
	more  *row
}

var _ = strings.Compare

// lopsided is not the opposite of itself with its operands exchanged.
func lopsided(x, y int8) int { return int(x%3) - int(y%4) }

// try sorts rows that have many ties, and then rows of which some have nil pointers.
func try(name string, sortRows func([]row)) {
	for _, nils := range []int{1000, 9} {
		var s []row
		for i := 1; i <= 50; i++ {
			at := time.Unix(int64(i*i%3), 0)
			s = append(s, row{int8(i), int8(i * 7 % 4), i%5 < 2, "xyz"[i*i%7%3:], &at, &row{n: int8(i % 2), on: i%3 == 0}})
			if i%nils == 0 {
				s[i-1].more = nil
			}
		}
		func() {
			defer func() { fmt.Print(name, " ", recover() != nil, ":") }()
			sortRows(s)
		}()
		for _, r := range s {
			fmt.Print(" ", r.id)
		}
		fmt.Println()
	}
}
`

// TestGeneratedOrders writes less functions in every style, some of them wrong
// or panicking, and checks that the fixes leave every order as it was.
func TestGeneratedOrders(t *testing.T) {
	const functions = 400
	g := generator{rand.New(rand.NewPCG(3, 4))}
	var decls, calls strings.Builder
	for n := range functions {
		body, pick := g.body(1+g.IntN(3)), g.IntN(4)
		call := fmt.Sprintf("sort.%s(s, func(i, j int) bool {\n%s})", g.pick("Slice", "SliceStable"), body)
		if pick == 0 {
			fmt.Fprintf(&decls, "\ntype by%d []row\n\nfunc (s by%[1]d) Len() int { return len(s) }\n\n"+
				"func (s by%[1]d) Swap(i, j int) { s[i], s[j] = s[j], s[i] }\n\nfunc (s by%[1]d) Less(i, j int) bool {\n%s}\n", n, body)
			call = fmt.Sprintf(g.pick("sort.Sort(by%d(s))", "sort.Stable(sort.Reverse(by%d(s)))", "sort.Sort(by%d(s)); sort.Sort(sort.Reverse(by%[1]d(s)))"), n)
		}
		fmt.Fprintf(&decls, "\nfunc sort%d(s []row) {\n%s\n}\n", n, call)
		fmt.Fprintf(&calls, "try(\"sort%d\", sort%[1]d)\n", n)
	}
	dir := newModule(t, generatedHead+decls.String()+"\nfunc Run() {\n"+calls.String()+"}\n")

	if found := len(ruletest.Findings(t, comparator.Rules, dir)); found < functions/2 || found >= functions {
		t.Errorf("%d of %d sorts are reported; the test needs many that are, and some that are not", found, functions)
	}
	ruletest.SameBehaviour(t, comparator.Rules, dir)
}

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// relations returns ways to say that a key of s[@] is below, and equal to, that of s[#].
func (g generator) relations() (below, equal string) {
	switch g.IntN(7) {
	case 0:
		key := g.pick(".on", ".more.on")
		return "!s[@]" + key + " && s[#]" + key, "s[@]" + key + " == s[#]" + key
	case 1:
		return g.pick("s[@].at.Before(*s[#].at)", "(*s[@].at).Before(*s[#].at)", "(*s[#].at).After(*s[@].at)"), "(*s[@].at).Equal(*s[#].at)"
	case 2:
		return g.pick("strings.Compare(s[@].text, s[#].text) < 0", "strings.Compare(s[#].text, s[@].text) == 1"), "s[@].text == s[#].text"
	case 3:
		return "lopsided(s[@].id, s[#].id) < 0", "lopsided(s[@].id, s[#].id) == 0"
	}
	key := g.pick("s[@].n", "s[@].text", "len(s[@].text)", "s[@].more.n", "s[@].id%3")
	other := strings.ReplaceAll(key, "@", "#")
	return g.pick(key+" < "+other, other+" > "+key), key + " == " + other
}

// step returns statements that decide by a boolean, or by a key that variables work out, unless it ties.
func (g generator) step(n int, indexes *strings.Replacer) string {
	flag := g.pick(".on", ".more.on")
	return strings.NewReplacer("FLAG", flag, "$", fmt.Sprint(n)).Replace(indexes.Replace(g.pick(
		"if s[@]FLAG != s[#]FLAG {\nreturn s[@]FLAG\n}\n",
		"// A comment.\nif s[@]FLAG != s[#]FLAG {\nreturn "+g.pick("!s[@]FLAG", "s[#]FLAG && !s[@]FLAG", "s[@].on")+"\n}\n",
		"p$, q$ := s[@].n, s[#].n\nif s[@]FLAG {\np$ = 0\n}\nif s[#]FLAG {\nq$ = "+g.pick("0", "0", "1")+"\n}\nif p$ != q$ {\nreturn p$ > q$\n}\n",
		"d$ := strings.Compare(s[@].text, s[#].text)\nif d$ == 0 {\nd$ = lopsided(s[@].n, s[#].n)\n}\nif d$ != 0 {\nreturn d$ "+g.pick("< 0", "> 0", "== -1")+"\n}\n",
		"if s[@].n*s[#].id != s[#].n*s[@].id {\nreturn s[@].n*s[#].id > s[#].n*s[@].id\n}\n",
	)))
}

// body returns statements that compare the given number of keys.
func (g generator) body(keys int) string {
	below, equal := g.relations()
	if g.IntN(12) == 0 {
		below = g.pick(strings.Replace(below, " < ", " <= ", 1), "!("+below+")", strings.Replace(below, "#", "@", 1))
	}
	if g.IntN(8) == 0 {
		_, equal = g.relations()
	}
	forward, backward := strings.NewReplacer("@", "i", "#", "j"), strings.NewReplacer("@", "j", "#", "i")
	if g.IntN(2) == 0 {
		forward, backward = backward, forward
	}
	before, after, same := forward.Replace(below), backward.Replace(below), forward.Replace(equal)
	if keys == 1 {
		return g.pick("", "", "", "// A comment keeps the statements as they are.\n") + "return " + before + "\n"
	}
	rest := g.body(keys - 1)
	if g.IntN(4) == 0 {
		return g.step(keys, forward) + rest
	}
	return fmt.Sprintf(g.pick(
		"if !(%[3]s) {\nreturn %[1]s\n}\n%[4]s",
		"if %[3]s {\n%[4]s}\nreturn %[1]s\n",
		"if %[1]s {\nreturn true\n}\nif %[2]s {\nreturn false\n}\n%[4]s",
		"if %[2]s {\nreturn false\n} else if %[1]s {\nreturn true\n}\n%[4]s",
		"switch {\ncase %[1]s:\nreturn true\ncase %[2]s:\nreturn false\ndefault:\n%[4]s}\n",
		"if %[1]s {\nreturn true\n}\nif %[3]s {\n%[4]s}\nreturn false\n",
	), before, after, same, rest)
}

// newModule returns the folder of a module whose package p has the given source.
func newModule(t *testing.T, source string) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module generated\n\ngo 1.26\n")
	ruletest.WriteFile(t, filepath.Join(dir, "p", "p.go"), source)
	return dir
}
