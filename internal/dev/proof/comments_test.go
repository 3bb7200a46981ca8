package main

import (
	"testing"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/driver"
)

func TestCommentOfATypeThatBecomesAFunc(t *testing.T) {
	const old = "package p\n\n// upper implements step.\n// It keeps digits.\ntype upper struct{}\n"
	for fixed, lost := range map[string]int{
		"// upper is a step.\n// It keeps digits.\nfunc upper() {}":     0,
		"// upper is a step.\nfunc upper() {}":                          2,
		"func upper() {}":                                               2,
		"// upper is a step.\n// It keeps digits.\ntype upper struct{}": 1,
	} {
		file := disk.File{Name: "p.go", Old: []byte(old), New: []byte("package p\n\n" + fixed + "\n")}
		tree := &tree{outcomes: []*driver.Outcome{{Files: []disk.File{file}}}}
		if tree.checkComments(); len(tree.faults) != lost {
			t.Errorf("%q: got %v, want %d lost", fixed, tree.faults, lost)
		}
	}
}
