package ignore

import (
	"slices"
	"strings"
	"testing"
)

var comments = []struct {
	text  string
	kind  Kind
	names string
	fault bool
}{
	{"//funclint:ignore loopfilter clearer, as a loop", Line, "loopfilter", false},
	{"//funclint:ignore a/x,b why", Line, "a/x b", false},
	{"// funclint:ignore\ta, b 理由", Line, "a b", false},
	{"//funclint:ignore a", Line, "a", false},
	{"//funclint:file-ignore a why", File, "a", false},
	{"//funclint:ignore", Other, "", true},
	{"//funclint:ignore ,", Other, "", true},
	{"//funclint:ignored a why", Other, "", true},
	{"// funclint: a linter", Other, "", false},
	{"//\tfunclint:ignore NAME reason", Other, "", false},
	{"/* funclint:ignore a why */", Other, "", false},
	{"//nolint:funclint", NoLint, "all", false},
	{"//nolint:errcheck, funclint// why", NoLint, "all", false},
	{"//nolint:modernize // why", NoLint, "comparator loopfilter", false},
	{"//nolint:modernize,funclint", NoLint, "all", false},
	{"//nolint:errcheck ,funclint", NoLint, "all", false},
	{"//nolint: errcheck , FuncLint , gosec", NoLint, "all", false},
	{"/// nolint:,funclint", NoLint, "all", false},
	{"// // nolint:funclint", NoLint, "all", false},
	{"//nolint:gosec,ALL", NoLint, "all", false},
	{"//nolint:funclint the reason", NoLint, "all", false},
	{"//nolint:all", NoLint, "all", false},
	{"//nolint // why", NoLint, "all", false},
	{"//nolint:errcheck // not funclint", Other, "", false},
	{"//nolint:funclinter", Other, "", false},
	{"//nolintlint", Other, "", false},
}

func TestParse(t *testing.T) {
	for _, c := range comments {
		kind, names, err := Parse(c.text)
		if kind != c.kind || strings.Join(names, " ") != c.names || (err != nil) != c.fault {
			t.Errorf("Parse(%q) = %v, %q, %v", c.text, kind, names, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range comments {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		kind, names, err := Parse(text)
		if (kind == Other) != (len(names) == 0) || err != nil && kind != Other {
			t.Fatalf("Parse(%q) = %v, %q, %v", text, kind, names, err)
		}
		if kind == Line || kind == File {
			if _, again, _ := Parse("//funclint:ignore " + strings.Join(names, ",") + " reason"); !slices.Equal(again, names) {
				t.Fatalf("%q gives %q, and those give %q", text, names, again)
			}
		}
	})
}
