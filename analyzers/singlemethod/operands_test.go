package singlemethod_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const operandsHead = `package p

import (
	"fmt"
	"io"
)

type Action interface{ Act(k int) }

type ActionFunc func(k int)

func (f ActionFunc) Act(k int) { f(k) }

const third = word(4) / 3

// A stub has no operand.
type sink struct{}

func (sink) Write(p []byte) (int, error) { return len(p), nil }

func init() { io.WriteString(sink{}, "") }
`

// TestEachRuleWithEachOperand gives a field a value that is held in every way, and may change before the call.
func TestEachRuleWithEachOperand(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 1))
	const declaration = "type tNUM struct{ n FIELD }\n\nfunc (t *tNUM) METHOD(k int) { STATE fmt.Printf(\"%T %[1]v %d;\", t.n, k) }\n"
	forms := []struct{ method, state, decls, use string }{
		{"doNUM", "", "type iNUM interface{ doNUM(k int) }", "var v iNUM = &tNUM{X}\nCHANGE\nv.doNUM(1)"},
		{"Act", "", "func newNUM(n FIELD) Action { return &tNUM{n} }", "v := newNUM(X)\nCHANGE\nv.Act(1)"},
		{"Act", "", "", "var v Action = &tNUM{X}\nCHANGE\nv.Act(1)"},
		{"Act", "t.n++;", "", "var v Action = &tNUM{X}\nv.Act(1)\nCHANGE\nv.Act(2)\nfmt.Print(X)"},
		{"doNUM", "", "", "do := (&tNUM{X}).doNUM\nCHANGE\ndo(1)"},
		{"doNUM", "", "", "v := &tNUM{X}\nCHANGE\nv.doNUM(1)"},
		{"doNUM", "", "func newNUM(n FIELD) *tNUM { return &tNUM{n} }", "v := newNUM(X)\nv.doNUM(func() int {\nCHANGE\nreturn 1\n}())"},
		{"Fire", "", "", "var v interface{ Fire(k int) } = &tNUM{X}\nCHANGE\nv.Fire(1)"},
	}
	var crossing ruletest.Crossing
	for _, operand := range ruletest.Operands {
		for _, form := range forms {
			for _, changes := range []bool{false, true} {
				field := pick(r, "int", "word")
				setUp, x, change := operand.Hold("x", field, map[string]string{"int": "1", "word": "third"}[field], "2")
				if !changes {
					change = ""
				}
				fill := strings.NewReplacer("FIELD", field, "METHOD", form.method, "STATE", form.state, "X", x, "CHANGE", change)
				crossing.Add(fill.Replace(declaration+form.decls), setUp+"\n"+fill.Replace(form.use))
			}
		}
	}
	crossing.Check(t, singlemethod.Rules, everyShape, operandsHead)
}
