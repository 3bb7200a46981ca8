package methodref_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/funclint/funclint/analyzers/methodref"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const operandsHead = `package p

import "fmt"

type count struct{ n int }

func (c count) plus(k int) int { return c.n + k }

func (c *count) add(k int) int {
	c.n += k
	return c.n
}

type adder interface{ plus(k int) int }

func double(k int) int { return 2 * k }

func negate(k int) int { return -k }

func apply(f func(int) int, between func()) {
	fmt.Print("made ")
	between()
	fmt.Print(f(1), f(2))
}
`

// TestEachRuleWithEachOperand forwards to callees that are held in every way, and may change before the call.
func TestEachRuleWithEachOperand(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	callees := []struct{ typ, v, w, method string }{
		{"func(int) int", "double", "negate", ""},
		{"func(int) int", "nil", "double", ""},
		{"count", "count{1}", "count{2}", ".plus"},
		{"*count", "&count{1}", "&count{2}", ".add"},
		{"*count", "&count{1}", "nil", ".plus"},
		{"adder", "count{1}", "nil", ".plus"},
		{"adder", "nil", "count{2}", ".plus"},
	}
	var crossing ruletest.Crossing
	for _, operand := range ruletest.Operands {
		for _, callee := range callees {
			setUp, x, change := operand.Hold("x", callee.typ, callee.v, callee.w)
			closure := "func(k int) int { return " + x + callee.method + "(k) }"
			when := []string{"%[1]s\nf := %[2]s\napply(f, func() {})", "f := %[2]s\n%[1]s\napply(f, func() {})", "f := %[2]s\napply(f, func() { %[1]s })"}
			crossing.Add("", setUp+"\nf := "+closure+"\napply(f, func() {})")
			crossing.Add("", setUp+"\n"+fmt.Sprintf(when[random.IntN(len(when))], change, closure))
			crossing.Add("", setUp+"\nvar fs []func(int) int\nfs = append(fs, "+closure+")\napply(fs[0], func() {})")
			if callee.method != "" {
				crossing.Add("", fmt.Sprintf("%s\nf := func(c %s, k int) int { return c%s(k) }\nfmt.Print(f(%s, 1))", setUp, callee.typ, callee.method, x))
			}
		}
	}
	crossing.Check(t, methodref.Rules, "", operandsHead)
}
