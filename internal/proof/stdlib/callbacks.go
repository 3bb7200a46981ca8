package stdlib

import "go/types"

// CallsAndForgets reports whether fn has done with the funcs that it is given when it returns.
func CallsAndForgets(fn *types.Func) bool {
	name := tableName(fn)
	return purities[name]&callsBack != 0 || name == "sort.Slice" || name == "sort.SliceStable" || name == "sort.Search"
}
