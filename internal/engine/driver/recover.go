package driver

import (
	"errors"
	"slices"

	"github.com/funclint/funclint/internal/engine/disk"
	"github.com/funclint/funclint/internal/engine/load"
)

// Recover finishes any -fix that was killed while it wrote to the targets of g, and
// reports whether there was one. The journal of a fix across packages lies at the top
// of a module. It comes first, since its new files wait in the packages' folders.
func Recover(g *load.Graph) (recovered bool, err error) {
	owned := Owned(g)
	var modules []*load.Package
	for _, root := range g.MainModules() {
		modules = append(modules, &load.Package{Dir: root, Module: &load.Module{Dir: root, Main: true}})
	}
	for _, module := range modules {
		found, failure := disk.Recover(module.Dir, func(name string) bool {
			return slices.ContainsFunc(modules, func(p *load.Package) bool { return owned(p, name) })
		})
		if recovered = recovered || found; failure != nil {
			return recovered, failure
		}
	}
	for _, t := range g.Targets {
		if p := t.Parts()[0]; owned(p, p.Dir) {
			found, failure := disk.Recover(p.Dir, func(name string) bool { return owned(p, name) })
			recovered, err = recovered || found, errors.Join(err, failure)
		}
	}
	return recovered, err
}
