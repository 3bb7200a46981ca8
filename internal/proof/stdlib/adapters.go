package stdlib

import "go/types"

// MayBeAdapters returns the names among which the func adapters of an imported
// package are. Listing all of a package's names takes a sort, and the standard library has only one.
func MayBeAdapters(imported *types.Package) []string {
	switch {
	case imported.Path() == "net/http":
		return []string{"HandlerFunc"}
	case has(imported):
		return nil
	}
	return imported.Scope().Names()
}
