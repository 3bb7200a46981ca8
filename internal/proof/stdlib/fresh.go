package stdlib

import "go/types"

// ReturnsFresh reports whether the first result of fn is a slice whose array
// nothing else refers to. Its elements may still point to shared memory.
func ReturnsFresh(fn *types.Func) bool {
	return fresh[fn.Origin().FullName()]
}

var fresh = map[string]bool{
	"bytes.Clone":                    true,
	"bytes.Fields":                   true,
	"bytes.FieldsFunc":               true,
	"bytes.Split":                    true,
	"bytes.SplitAfter":               true,
	"bytes.SplitAfterN":              true,
	"bytes.SplitN":                   true,
	"io.ReadAll":                     true,
	"os.Environ":                     true,
	"os.ReadDir":                     true,
	"os.ReadFile":                    true,
	"(*os.File).ReadDir":             true,
	"(*os.File).Readdir":             true,
	"(*os.File).Readdirnames":        true,
	"path/filepath.Glob":             true,
	"path/filepath.SplitList":        true,
	"(*regexp.Regexp).FindAllString": true,
	"(*regexp.Regexp).Split":         true,
	"slices.Clone":                   true,
	"slices.Collect":                 true,
	"slices.Concat":                  true,
	"slices.Repeat":                  true,
	"slices.Sorted":                  true,
	"slices.SortedFunc":              true,
	"slices.SortedStableFunc":        true,
	"strings.Fields":                 true,
	"strings.FieldsFunc":             true,
	"strings.Split":                  true,
	"strings.SplitAfter":             true,
	"strings.SplitAfterN":            true,
	"strings.SplitN":                 true,
}

// BorrowsSlices reports whether fn uses its slice arguments only through their
// length and elements, and only until it returns. Such a function cannot tell
// a nil slice from an empty one, and leaves no alias behind.
func BorrowsSlices(fn *types.Func) bool {
	return borrowers[fn.Origin().FullName()]
}

var borrowers = map[string]bool{
	"bytes.Equal":             true,
	"bytes.Join":              true,
	"slices.BinarySearch":     true,
	"slices.BinarySearchFunc": true,
	"slices.Compare":          true,
	"slices.Contains":         true,
	"slices.ContainsFunc":     true,
	"slices.Equal":            true,
	"slices.EqualFunc":        true,
	"slices.Index":            true,
	"slices.IndexFunc":        true,
	"slices.Max":              true,
	"slices.MaxFunc":          true,
	"slices.Min":              true,
	"slices.MinFunc":          true,
	"slices.Reverse":          true,
	"slices.Sort":             true,
	"slices.SortFunc":         true,
	"slices.SortStableFunc":   true,
	"sort.Float64s":           true,
	"sort.Ints":               true,
	"sort.SearchInts":         true,
	"sort.SearchStrings":      true,
	"sort.Slice":              true,
	"sort.SliceStable":        true,
	"sort.Strings":            true,
	"strings.Join":            true,
}

// Reslices reports whether fn returns its first argument, a slice, cut or
// extended as by append, and keeps no other alias of it.
func Reslices(fn *types.Func) bool {
	return reslicers[fn.Origin().FullName()]
}

var reslicers = map[string]bool{
	"slices.AppendSeq":   true,
	"slices.Clip":        true,
	"slices.Compact":     true,
	"slices.CompactFunc": true,
	"slices.Delete":      true,
	"slices.DeleteFunc":  true,
}
