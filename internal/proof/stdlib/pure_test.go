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
func TestPureAndFreshTablesNameRealFunctions(t *testing.T) {
	imp := importer.Default()
	names := slices.Concat(slices.Collect(maps.Keys(purities)), slices.Collect(maps.Keys(fresh)),
		slices.Collect(maps.Keys(borrowers)), slices.Collect(maps.Keys(reslicers)))
	for _, name := range names {
		parts := strings.Split(strings.NewReplacer("(", "", ")", "", "*", "").Replace(name), ".")
		pkg, err := imp.Import(parts[0])
		if err != nil {
			t.Fatal(err)
		}
		obj := pkg.Scope().Lookup(parts[1])
		if obj != nil && len(parts) == 3 {
			obj, _, _ = types.LookupFieldOrMethod(obj.Type(), true, pkg, parts[2])
		}
		if fn, ok := obj.(*types.Func); !ok || fn.FullName() != name {
			t.Errorf("%s is not a function of the standard library", name)
		}
	}
}
