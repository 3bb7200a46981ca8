package loopfilter_test

import (
	"fmt"
	"go/format"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

// An operand is a way to hold a value. In its fragments X is a name, T the
// type, and V the first value. Each shows at the end what has become of it.
type operand struct{ kind, setUp, expr string }

var operands = []operand{
	{"local", "var X T = V", "X"},
	{"field", "X := &struct{ f T }{V}\ndefer func() { note(X.f) }()", "X.f"},
	{"pointer", "X := new(T)\n*X = V\ndefer func() { note(*X) }()", "(*X)"},
	{"entry", "X := map[int]T{}\nif len(in) > 1 { X[1] = V }\ndefer func() { note(X) }()", "X[1]"},
	{"captured", "var X T = V\ndefer func() { note(X) }()", "X"},
	{"ported", "X := ported(V)", "X"},
}

// ports declare the source whose elements have another type in another build.
var ports = map[string]string{
	"wide.go":   "//go:build !narrow\n\npackage p\n\ntype port = int\n\nfunc ported(s []int) []int { return s }\n",
	"narrow.go": "//go:build narrow\n\npackage p\n\ntype port = int8\n\nfunc ported([]int) []int8 { return nil }\n",
}

// A plainLoop is the textbook form of a rule, over the slice SRC of E. If it has
// a result, that is OUT, of type out.
type plainLoop struct{ rule, out, results, body string }

var plainLoops = []plainLoop{
	{"map-delete", "map[int]int", "", "for k, e := range OUT { if COND { delete(OUT, k) } }"},
	{"in-place", "", "", "for i := 0; i < len(SRC); i++ { if SRC[i] == 3 { SRC = slices.Delete(SRC, i, i+1)\ni-- } }\nshow(SRC)"},
	{"in-place", "", "", "kept := SRC[:0]\nfor _, e := range SRC { if !(COND) { kept = append(kept, e) } }\nSRC = kept\nshow(SRC)"},
	{"collect", "[]int", "", "m := entries(in)\nOUT = nil\nfor k := range m { OUT = append(OUT, k) }\nshow(OUT)"},
	{"filter", "[]E", "", "OUT = nil\nfor _, e := range SRC { if COND { OUT = append(OUT, e) } }\nshow(OUT)"},
	{"filter", "[]E", "", "OUT = []E{}\nfor _, e := range SRC { if COND { OUT = append(OUT, e) } }\nlist(OUT)"},
	{"map", "[]int", "", "OUT = nil\nfor _, e := range SRC { OUT = append(OUT, VALUE) }\nshow(OUT)"},
	{"map", "[]int", "", "OUT = make([]int, len(SRC))\nfor i, e := range SRC { OUT[i] = VALUE }\nshow(OUT)"},
	{"replace-all", "", "", "for i, e := range SRC { SRC[i] = E(VALUE) }\nshow(SRC)"},
	{"contains", "bool", "", "OUT = false\nfor _, e := range SRC { if COND { OUT = true\nbreak } }\nnote(OUT)"},
	{"contains", "", "bool", "for _, e := range SRC { if COND { return true } }\nreturn false"},
	{"index", "int", "", "OUT = -1\nfor i, e := range SRC { if COND { OUT = i\nbreak } }\nnote(OUT)"},
	{"find", "", "(E, bool)", "for _, e := range SRC { if COND { return e, true } }\nreturn 0, false"},
	{"min-max", "E", "", "OUT = SRC[0]\nfor _, e := range SRC { if e%3 > OUT%3 { OUT = e } }\nnote(OUT)"},
	{"count", "int", "", "OUT = 0\nfor _, e := range SRC { if COND { OUT++ } }\nnote(OUT)"},
	{"sum", "int", "", "OUT = 0\nfor _, e := range SRC { OUT += VALUE }\nnote(OUT)"},
}

// crossing writes l with the given operands, as a function called name.
func crossing(random *rand.Rand, name string, l plainLoop, src, out operand) (declaration, use string) {
	g := generator{Rand: random}
	conditions, values := []string{"e > 2", "e%2 == 0", "12/e > 2", "unknown(int(e))"}, []string{"int(e) + 1", "twice(int(e))", "12 / int(e)"}
	if src.kind == "local" && out.kind == "local" {
		conditions, values = conditions[:2], values[:1] // so that each rule has a fix to test
	}
	hold := func(o operand, x, typ, value string) (setUp, expr string) {
		r := strings.NewReplacer("X", x, "T", typ, "V", value)
		return r.Replace(o.setUp) + "\n", r.Replace(o.expr)
	}
	var setUp, more, source, result string
	if strings.Contains(l.body, "SRC") {
		setUp, source = hold(src, "s", "[]int", "slices.Clone(in)")
	}
	if l.out != "" {
		first := map[string]string{"map[int]int": "entries(in)"}[l.out]
		if first == "" {
			first = "*new(" + l.out + ")"
		}
		more, result = hold(out, "r", l.out, first)
		if out.kind == "local" && !strings.HasPrefix(l.out, "map") {
			more = "var r " + l.out + "\n"
		}
	}
	text := fmt.Sprintf("func %s(in []elem, h *holder) %s {\n%s%s%s\n}\n\n", name, l.results, setUp, more, l.body)
	text = strings.NewReplacer("SRC", source, "OUT", result, "COND", pick(g, conditions), "VALUE", pick(g, values)).Replace(text)
	element := map[bool]string{true: "port", false: "int"}[src.kind == "ported"]
	if text = strings.ReplaceAll(text, "E", element); l.results == "" {
		return text, name
	}
	return text, "func(in []elem, h *holder) { note(" + name + "(in, h)) }"
}

// TestEveryRuleWithEveryOperand fixes the plain form of each rule with each kind
// of source and of result. The program must print the same, and still build for its other port.
func TestEveryRuleWithEveryOperand(t *testing.T) {
	for i, test := range []struct{ fixture, without string }{{"loopfilterfunctional", ""}, {"loopfilterlo", "replace-all"}} {
		t.Run(test.fixture, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(*seed, uint64(i)))
			var declarations, run strings.Builder
			for n, l := range plainLoops {
				for s, src := range operands {
					for o, out := range operands[:len(operands)-1] {
						if o > 0 && l.out == "" || s > 0 && !strings.Contains(l.body, "SRC") {
							continue
						}
						declaration, use := crossing(random, fmt.Sprintf("loop%d_%s_%s", n, src.kind, out.kind), l, src, out)
						declarations.WriteString(declaration)
						fmt.Fprintf(&run, "try(%q, %s)\n", fmt.Sprint(l.rule, " ", src.kind, " ", out.kind), use)
					}
				}
			}
			source, err := format.Source(fmt.Appendf(nil, "package p\n%s\n%sfunc Run() {\n%s}\n", preludeFor(elementTypes[0]), &declarations, &run))
			if err != nil {
				t.Fatal(err)
			}
			dir := emptyModule(t, test.fixture)
			ruletest.WriteFile(t, filepath.Join(dir, "p", "p.go"), string(source))
			for name, content := range ports {
				ruletest.WriteFile(t, filepath.Join(dir, "p", name), content)
			}

			found := ruletest.Findings(t, loopfilter.Rules, dir)
			for _, l := range plainLoops {
				if l.rule != test.without && !slices.ContainsFunc(found, isSafeFixOf(l.rule)) {
					t.Errorf("no generated loop has a safe fix from %s", l.rule)
				}
			}
			ruletest.SameBehaviour(t, loopfilter.Rules, dir)
			build := exec.Command("go", "build", "-tags", "narrow", "./p")
			build.Dir = dir
			if out, err := build.CombinedOutput(); err != nil {
				t.Errorf("the other port no longer builds: %v\n%s", err, out)
			}
		})
	}
}
