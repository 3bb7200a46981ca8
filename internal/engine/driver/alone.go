package driver

import (
	"os"
	"slices"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
)

// CheckAlone type-checks target with only the fix of f made, unformatted, as an editor makes it.
func CheckAlone(target *load.Target, f finding.Finding) error {
	overlay := map[string][]byte{}
	for name, edits := range f.EditsByFile() {
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		overlay[name] = edit.Apply(content, edits)
	}
	parts := target.Parts()
	checked, err := parts[slices.IndexFunc(parts, func(p *load.Package) bool { return slices.Contains(p.Files, f.File) })].Check(overlay)
	if err == nil {
		checked.Release()
	}
	return err
}
