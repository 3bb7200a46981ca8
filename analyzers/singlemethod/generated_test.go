package singlemethod_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

var seed = flag.Uint64("seed", 1, "seed of the generated programs")

// Each generated case is one struct with random fields and a random method, made
// in a random place among calls that have effects. NAME stands for its number.
const prologue = `package p

import "fmt"

type Action interface{ Act(k int) int }

type ActionFunc func(k int) int

func (f ActionFunc) Act(k int) int { return f(k) }

var clock int

func tick() int { clock++; fmt.Println("tick", clock); return clock }

const limit = 7
`

var (
	fieldTypes = []string{"int", "int", "uint8", "float32"}
	values     = []string{"3", "limit", "250", "TYPE(n)", "TYPE(m)", "n", "m", "tick()", "TYPE(tick())", "clock", "1<<n", "m+1", "*p", ""}
	statements = []string{
		"fmt.Println(s.F, k)", "fmt.Println(s.F + 10)", "k += int(s.F)", "s.F++", "s.F = s.F * 2", `fmt.Printf("%T\n", s.F)`,
		"for n := range 2 { fmt.Println(n, s.F) }", "defer func() { fmt.Println(s.F) }()", "q := &s.F; *q += 1; _ = q", "k += limit + int(s.F)",
	}
	// USE is a call that takes the value, and LIT the literal.
	places = []string{
		"USE(0, LIT, 0)",
		"USE(tick(), LIT, 0)",
		"USE(0, LIT, tick())",
		"USE(func() int { m++; return 0 }(), LIT, 0)",
		"USE(0, LIT, 0); USE(0, LIT, 0)",
		"for range 2 { USE(0, LIT, 0) }",
		"for i := 0; i < 2 && USE(i, LIT, 0); i++ {}",
		"_ = clock < 0 && USE(0, LIT, 0)",
		"if m++; USE(0, LIT, 0) { m++ }",
		"if clock < 0 {} else if USE(0, LIT, 0) {}",
		"switch { case clock < 0: case USE(0, LIT, 0): }",
		"defer USE(0, LIT, 0)",
		"f := func() { USE(0, LIT, 0) }; f(); m++; f()",
		"limit := 1; USE(limit, LIT, 0)",
		"x := LIT; m++; *p++; USE(0, x, 0); USE(0, x, 0)",
		"x := LIT; USE(0, x, 0); fmt.Println(x.a)",
		"x := LIT; x.a = 9; USE(0, x, 0)",
		"x := LIT; m++; fmt.Println(x.METHOD(1), x.METHOD(2))",
		"f := (LIT).METHOD; m++; fmt.Println(f(1), f(2))",
		"fmt.Println((LIT).METHOD(tick()))",
	}
)

func pick(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

func generateCase(r *rand.Rand, number int) string {
	names := []string{"a", "n", "k"}[:1+r.IntN(3)]
	var fields, body, elements []string
	for _, name := range names {
		typ, value := pick(r, fieldTypes...), pick(r, values...)
		if isConstant := value == "3" || value == "250"; typ != "int" && value != "" && !isConstant && !strings.HasPrefix(value, "TYPE") {
			value = "TYPE(int(" + value + "))"
		}
		fields = append(fields, name+" "+typ)
		body = append(body, "{ "+strings.ReplaceAll(pick(r, statements...), "s.F", "s."+name)+" }")
		if value != "" {
			elements = append(elements, name+": "+strings.ReplaceAll(value, "TYPE", typ))
		}
	}
	r.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
	receiver, address := "*", "&"
	if r.IntN(3) == 0 {
		receiver, address = "", pick(r, "", "&")
	}
	iface, method, declaration := "Action", "Act", ""
	if r.IntN(2) == 0 {
		iface, method, declaration = "ifaceNAME", "actNAME", "type ifaceNAME interface{ actNAME(k int) int }\n"
	}
	text := strings.NewReplacer(
		"LIT", "("+address+"carrierNAME{"+strings.Join(elements, ", ")+"})", "USE", "useNAME", "METHOD", method,
	).Replace(fmt.Sprintf(`
%stype carrierNAME struct{ %s }

func (s %scarrierNAME) METHOD(k int) int {
	%s
	return k
}

func USE(_ int, v %s, _ int) bool { fmt.Println(v.METHOD(1), v.METHOD(2)); return true }

func caseNAME(n, m int, p *int) {
	%s
	m++
	fmt.Println(m, *p)
}
`, declaration, strings.Join(fields, "; "), receiver, strings.Join(body, "\n"), iface, pick(r, places...)))
	return strings.ReplaceAll(text, "NAME", fmt.Sprint(number))
}

func TestGeneratedProgramsBehaveTheSame(t *testing.T) {
	const cases = 400
	r := rand.New(rand.NewPCG(*seed, 0))
	var source, run strings.Builder
	for i := range cases {
		source.WriteString(generateCase(r, i))
		fmt.Fprintf(&run, "\tfmt.Println(\"case %d\")\n\tcase%[1]d(2, 5, new(int))\n", i)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "p", "p.go")
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module example.com/generated\n\ngo 1.24\n")
	ruletest.WriteFile(t, filepath.Join(dir, "funclint.toml"), everyShape)
	ruletest.WriteFile(t, path, prologue+source.String()+"\nfunc Run() {\n"+run.String()+"}\n")
	ruletest.SameBehaviour(t, singlemethod.Rules, dir)
	if left := strings.Count(read(t, path), "type carrier"); left > cases/2 {
		t.Errorf("%d of %d structs are left, so the test shows little", left, cases)
	}
}
