package comparator_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

const operandsHead = `package p

import (
	"fmt"
	"sort"
)

type row struct {
	id, key int
	size    word
}

func rows(step int) (all []row) {
	for i := range 20 {
		all = append(all, row{i, i * step % 7, word(i%4) / 2})
	}
	return all
}

func ints(step int) (all []int) {
	for _, r := range rows(step) {
		all = append(all, r.key)
	}
	return all
}
`

// TestEachRuleWithEachOperand sorts slices that are held in every way, some of which change meanwhile.
func TestEachRuleWithEachOperand(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(5, 6))}
	orders := []string{
		"return S[i].key < S[j].key",
		"return S[i].size > S[j].size",
		"if extra {\nreturn S[i].key > S[j].key\n}\nreturn S[i].key < S[j].key",
		"return key(S[i]) < key(S[j])",
	}
	var crossing ruletest.Crossing
	for _, operand := range ruletest.Operands {
		setUp, s, change := operand.Hold("s", "[]row", "rows(3)", "rows(5)")
		show := "\nfmt.Print(" + s + ")"
		for _, order := range orders {
			key := "\nkey := func(r row) int {\n" + change + "\nreturn r.key\n}\n_ = key\n"
			if !strings.Contains(order, "key(") {
				key = "\n"
			}
			crossing.Add("", setUp+key+fmt.Sprintf("sort.%s(%s, func(i, j int) bool {\n%s\n})",
				g.pick("Slice", "SliceStable"), s, strings.ReplaceAll(order, "S", s))+show)
		}
		const methods = "\n\nfunc (s byNUM) Len() int { return len(S) }\n\nfunc (s byNUM) Swap(i, j int) { S[i], S[j] = S[j], S[i] }\n\n" +
			"func (s byNUM) Less(i, j int) bool {\nORDER\n}"
		sorter := func(slice, order string) string {
			return strings.NewReplacer("S[", slice+"[", "(S)", "("+slice+")").Replace(strings.Replace(methods, "ORDER", order, 1))
		}
		for _, order := range orders[:3] {
			call := g.pick("sort.Sort(byNUM(%s))", "sort.Stable(sort.Reverse(byNUM(%s)))", "defer sort.Sort(byNUM(%s))")
			crossing.Add("type byNUM []row"+sorter("s", order), setUp+"\n"+fmt.Sprintf(call, s)+show)
		}
		pivotSetUp, pivot, _ := operand.Hold("pivot", "int", "3", "5")
		crossing.Add("type byNUM struct {\nrows []row\npivot int\n}"+sorter("s.rows", "return S[i].key^s.pivot < S[j].key^s.pivot"),
			setUp+"\n"+pivotSetUp+"\nsort.Sort(byNUM{"+s+", "+pivot+"})"+show)

		setUp, s, _ = operand.Hold("s", "[]int", "ints(3)", "ints(2)")
		for _, call := range []string{"sort.Sort(sort.Reverse(sort.IntSlice(%s)))", "sort.IntSlice(%s).Sort()"} {
			crossing.Add("", setUp+"\n"+fmt.Sprintf(call, s)+"\nfmt.Print("+s+")")
		}
	}
	crossing.Check(t, comparator.Rules, "", operandsHead)
}
