package rule_test

import (
	"testing"

	"github.com/funclint/funclint/internal/rule"
)

func TestFixTitle(t *testing.T) {
	for _, test := range []struct{ message, risk, want string }{
		{"loop only filters users; use seq.Filter", "", "Replace with seq.Filter"},
		{"sort.Slice of users can be slices.SortFunc", "", "Replace with slices.SortFunc"},
		{"every request writes the one err; declare it inside the func", "", "Declare it inside the func"},
		{"loop only filters s; use slices.DeleteFunc; unsafe fix: s is zeroed; nil may appear", "s is zeroed; nil may appear", "Replace with slices.DeleteFunc (unsafe)"},
		{`sort.Slice of m["a; b"] can be slices.Sort`, "", "Replace with slices.Sort"},
		{"the closure only forwards; use zero[struct{ a int; b int }]", "", "Replace with zero[struct{ a int; b int }]"},
		{"something is wrong", "", rule.UntitledFix},
	} {
		if got := rule.FixTitle(test.message, test.risk); got != test.want {
			t.Errorf("the title for %q is %q, want %q", test.message, got, test.want)
		}
	}
}
