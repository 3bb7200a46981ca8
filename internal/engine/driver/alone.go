package driver

import (
	"os"
	"slices"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/report/finding"
)

// CheckAlone type-checks the packages of g that the fix of f edits, with only that
// fix made, unformatted, as an editor makes it. Nothing else may use g meanwhile.
func CheckAlone(g *load.Graph, f finding.Finding) error {
	overlay := map[string][]byte{}
	for name, edits := range f.EditsByFile() {
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		overlay[name] = edit.Apply(content, edits)
	}
	if f.Names != nil { // Importers must see the change.
		g.Edit(overlay)
		defer g.Edit(nil)
	}
	for _, t := range g.Targets {
		for _, p := range t.Parts() {
			if slices.ContainsFunc(p.Files, func(name string) bool { return overlay[name] != nil }) {
				if err := p.Verify(overlay); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
