package typeuse

import (
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
)

// Inspected returns the interfaces of [stdlib.Replaceable] whose values pkg, or a
// summarised package below it, compares, prints or asserts to be a func. It lets a
// host that sees one package answer for a command or a test, which nothing imports.
func Inspected(pkg *source.Package) []string {
	var names []string
	mentions := false
	for _, imported := range pkg.Types.Imports() {
		names = append(names, InspectedBy(pkg, imported.Path())...)
		mentions = mentions || slices.ContainsFunc(stdlib.Replaceable, func(name string) bool { return Name(name).Package() == imported.Path() })
	}
	if mentions {
		for _, n := range Of(pkg).Code.Notices {
			if slices.Contains(stdlib.Replaceable, string(n.Of)) && n.Hold >= Referenced && n.Kind != Boxed && n.Methods == nil &&
				(n.Kind != Asserted || n.Target == "net/http.HandlerFunc") {
				names = append(names, string(n.Of))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// InspectedBy returns what the summary of one of pkg's imports says of [Inspected].
func InspectedBy(pkg *source.Package, path string) []string {
	for _, imported := range pkg.Types.Imports() {
		if imported.Path() == path {
			if s := pkg.Imported(imported); s != nil {
				return s.Values.Inspected
			}
		}
	}
	return nil
}
