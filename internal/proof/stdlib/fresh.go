package stdlib

import (
	"go/types"

	"github.com/funclint/funclint/internal/proof/summary"
)

// fresh are the functions whose first result is a slice with an array that nothing
// else refers to. Its elements may still point to shared memory.
var fresh = table([]group[bool]{
	{true, "bytes", `Clone Fields FieldsFunc Split SplitAfter SplitAfterN SplitN`},
	{true, "io", `ReadAll`},
	{true, "os", `Environ ReadDir ReadFile`},
	{true, "(*os.File)", `ReadDir Readdir Readdirnames`},
	{true, "path/filepath", `Glob SplitList`},
	{true, "(*regexp.Regexp)", `FindAllString Split`},
	{true, "slices", `Clone Collect Concat Repeat Sorted SortedFunc SortedStableFunc`},
	{true, "strings", `Fields FieldsFunc Split SplitAfter SplitAfterN SplitN`},
})

// Reslices reports whether fn returns its first argument, a slice, cut or
// extended as by append, and keeps no other alias of it.
func Reslices(fn *types.Func) bool { return sliceUses[tableName(fn)] == reslices }

// A sliceHandling is what a function does with its first argument, and with its other slices.
type sliceHandling struct{ first, others summary.SliceUse }

var (
	reads    = sliceHandling{summary.Borrows, summary.Borrows}
	inspects = sliceHandling{summary.Borrows | summary.Inspects, summary.Borrows | summary.Inspects}
	reorders = sliceHandling{summary.Borrows | summary.Writes, summary.Borrows}
	reslices = sliceHandling{summary.Borrows | summary.Writes | summary.Returns, summary.Borrows}
	// These look into the slices that they are given as any.
	measures = sliceHandling{others: summary.Borrows}
	equates  = sliceHandling{others: summary.Borrows | summary.Inspects}
)

func (h sliceHandling) of(sig *types.Signature, i int) summary.SliceUse {
	_, isElement := types.Unalias(sig.Params().At(i).Type()).(*types.TypeParam)
	switch {
	case i == 0:
		return h.first
	case isElement && sig.Params().At(i).Type() != sig.Params().At(0).Type():
		return 0 // the target of slices.BinarySearchFunc goes to the callback
	}
	return h.others
}

const testify = "github.com/stretchr/testify/"

var sliceUses = table([]group[sliceHandling]{
	{reads, "bytes", `Compare Contains Equal HasPrefix HasSuffix Index IndexByte Join`},
	{reads, "slices", `BinarySearch BinarySearchFunc Compare Contains ContainsFunc Equal EqualFunc Index IndexFunc
		IsSorted IsSortedFunc Max MaxFunc Min MinFunc`},
	{inspects, "slices", `Clone`},
	{reorders, "slices", `Reverse Sort SortFunc SortStableFunc`},
	{reslices, "slices", `AppendSeq Clip Compact CompactFunc Delete DeleteFunc`},
	{reads, "sort", `SearchInts SearchStrings`},
	{reorders, "sort", `Float64s Ints Slice SliceStable Strings`},
	{reads, "strings", `Join`},
	{reads, "path", `Join`},
	{reads, "path/filepath", `Join`},
	{inspects, "reflect", `DeepEqual`},
	{reads, "google.golang.org/grpc/metadata", `Pairs`},
	{measures, testify + "assert", `Empty Len NotEmpty`},
	{measures, testify + "require", `Empty Len NotEmpty`},
	{equates, testify + "assert", `Contains ElementsMatch Equal EqualValues Nil NotContains NotEqual NotNil Subset`},
	{equates, testify + "require", `Contains ElementsMatch Equal EqualValues Nil NotContains NotEqual NotNil Subset`},
})
