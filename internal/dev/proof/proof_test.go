package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/funclint/funclint/internal/dev/ruletest"
)

const code = `package p

// Expire is documented.
func Expire(leases map[string]int, now int) {
	for id, until := range leases {
		if until < now {
			delete(leases, id)
		}
	}
}
`

const tests = `package p

import (
	"fmt"
	"testing"
)

func TestExpire(t *testing.T) {
	m := map[string]int{"a": 1, "b": 5}
	t.Run("kept", func(t *testing.T) {
		if Expire(m, 5); len(m) != 1 {
			t.Fail()
		}
	})
	t.Run(fmt.Sprint(len(m), "left"), func(t *testing.T) {})
}
`

// TestProofCanFail spoils a good fix in each way that the proof looks for.
func TestProofCanFail(t *testing.T) {
	source := t.TempDir()
	for name, content := range map[string]string{"go.mod": "module example.com/p\n\ngo 1.24\n", "p.go": code, "p_test.go": tests} {
		ruletest.WriteFile(t, filepath.Join(source, name), content)
	}
	for _, test := range []struct{ old, new, want string }{
		{"", "", "1 of 1 packages changed; 1 fixes type-checked alone; 3 tests compared"},
		{"until < now", "until <= now", "DIFFERENCE: example.com/p TestExpire/kept: pass before, fail after [loopfilter/map-delete]"},
		{"// Expire is documented.", "", "a comment is lost: Expire is documented."},
		{"until < now", "until < then", "DIFFERENCE: new from go build or go vet"},
		{"until < now", "until < then", "the fix alone does not compile"},
		{"until < now", "until < now && now < 1<<40", "DIFFERENCE: new from go build or go vet: linux/arm: "},
	} {
		opts := options{source: source, work: t.TempDir(), test: test.new != "until < then", timeout: time.Minute, only: "methodref,loopfilter"}
		if strings.Contains(test.want, "linux/arm") {
			// Without the tests, vet need not compile the standard library for that port.
			opts.ports, opts.test = []string{"linux/arm"}, false
			if err := os.Remove(filepath.Join(source, "p_test.go")); err != nil {
				t.Fatal(err)
			}
		}
		tree, err := prepare(t.Context(), opts)
		if err == nil {
			err = tree.lint(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		o := tree.outcomes[0]
		o.Files[0].New = []byte(strings.Replace(string(o.Files[0].New), test.old, test.new, 1))
		for i, e := range o.Before.Findings[0].Edits {
			o.Before.Findings[0].Edits[i].Text = strings.Replace(e.Text, test.old, test.new, 1)
		}
		if err := tree.check(t.Context()); err != nil {
			t.Fatal(err)
		}
		if got := tree.summary(); !strings.Contains(got, test.want) || strings.Contains(got, "left") || (len(tree.faults) == 0) != (test.old == "") {
			t.Errorf("want %q in\n%s", test.want, got)
		}
	}
}
