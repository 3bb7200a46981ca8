package ruletest

import (
	"fmt"
	"go/format"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/rule"
)

// An Operand is a way to hold a value.
type Operand struct{ Kind, setUp, expr, change string }

// Operands are all the ways. In their fragments $x is a name, $T the type, $v the
// first value and $w another. The last has a value that depends on the tag "extra".
var Operands = []Operand{
	{"local", "var $x $T = $v", "$x", "$x = $w"},
	{"field", "$x := &struct{ f $T }{$v}", "$x.f", "$x.f = $w"},
	{"pointer", "$x := new($T)\n*$x = $v", "(*$x)", "*$x = $w"},
	{"entry", "$x := map[int]$T{1: $v}", "$x[1]", "$x[1] = $w"},
	{"captured", "var $x $T = $v\n$xSet := func() { $x = $w }\n_ = $xSet", "$x", "$xSet()"},
	{"ported", "$x := ported[$T]($v, $w)", "$x", "$x = $w"},
}

// Hold returns statements that give a variable called name the value v, the
// expression that then has that value, and a statement that changes it to w.
func (o Operand) Hold(name, typ, v, w string) (setUp, expr, change string) {
	r := strings.NewReplacer("$x", name, "$T", typ, "$v", v, "$w", w)
	return r.Replace(o.setUp), r.Replace(o.expr), r.Replace(o.change)
}

// A Crossing is a package p of generated functions, which may use [Operands].
// Under the tag "extra" its constant extra is true and its type word is not int but float32.
type Crossing struct {
	decls strings.Builder
	names []string
}

// Add adds a function with the given body, and other declarations that it needs.
// In both, NUM stands for a number of their own.
func (x *Crossing) Add(decls, body string) {
	num := strconv.Itoa(len(x.names))
	x.names = append(x.names, "case"+num)
	x.decls.WriteString(strings.ReplaceAll("\n"+decls+"\n\nfunc caseNUM() {\n"+body+"\n}\n", "NUM", num))
}

const portedFile = `//go:build %s

package p

const extra = %t

type word = %s

func ported[T any](v, w T) T { return %s }
`

// Check writes the package, which starts with head, and fixes it with set under the given
// settings. It must print what it did before, with the tag "extra" and without.
// Each rule must have had something to fix.
func (x *Crossing) Check(t *testing.T, set *rule.Set, settings, head string) {
	t.Helper()
	dir := Copy(t, t.TempDir())
	source, err := format.Source([]byte(head + x.decls.String() + "\nvar Cases = []func(){\n" + strings.Join(x.names, ",\n") + ",\n}\n"))
	must(t, err)
	for name, content := range map[string]string{
		"go.mod":        "module crossing\n\ngo 1.24\n",
		"funclint.toml": settings,
		"p/p.go":        string(source),
		"p/plain.go":    fmt.Sprintf(portedFile, "!extra", false, "int", "v"),
		"p/extra.go":    fmt.Sprintf(portedFile, "extra", true, "float32", "w"),
		"main.go":       crossingMain,
	} {
		WriteFile(t, filepath.Join(dir, name), content)
	}
	run := func() string {
		return Go(t, dir, "run", "-trimpath", ".") + Go(t, dir, "run", "-trimpath", "-tags=extra", ".")
	}
	want := run()
	safe := slices.DeleteFunc(Findings(t, set, dir), func(line string) bool { return strings.Contains(line, "unsafe fix") })
	for _, r := range set.Rules {
		if r.Fix != rule.UnsafeFix && !slices.ContainsFunc(safe, func(line string) bool { return strings.HasSuffix(line, "("+set.ID(r)+")") }) {
			t.Errorf("%s has no safe fix here, so the test shows nothing of it", set.ID(r))
		}
	}
	Fix(t, set, dir)
	if got := run(); got != want {
		t.Errorf("after the fixes the program prints the wrong thing: %s", firstDifference(got, want))
	}
}

const crossingMain = `package main

import (
	"fmt"

	"crossing/p"
)

func main() {
	for i, run := range p.Cases {
		func() {
			defer func() { fmt.Println(recover() != nil) }()
			fmt.Print("case", i, ": ")
			run()
		}()
	}
}
`
