package stdlib

import (
	"go/importer"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"
)

// A misspelt entry would silently cost fixes, so each must name a real function.
func TestTablesNameRealFunctions(t *testing.T) {
	imp := importer.Default()
	names := slices.Concat(slices.Collect(maps.Keys(purities)), slices.Collect(maps.Keys(fresh)),
		slices.Collect(maps.Keys(sliceUses)), slices.Collect(maps.Keys(exits)))
	for _, name := range names {
		parts := strings.Split(strings.NewReplacer("(", "", ")", "", "*", "").Replace(name), ".")
		if !public[parts[0]] || strings.Contains(parts[1], "/") {
			continue // a library, which this module does not require
		}
		pkg, err := imp.Import(parts[0])
		if err != nil {
			t.Fatal(err)
		}
		obj := pkg.Scope().Lookup(strings.Replace(parts[1], "common", "T", 1))
		if obj != nil && len(parts) == 3 {
			obj, _, _ = types.LookupFieldOrMethod(obj.Type(), true, pkg, parts[2])
		}
		if fn, ok := obj.(*types.Func); !ok || fn.FullName() != name {
			t.Errorf("%s is not a function of the standard library", name)
		}
	}
}
