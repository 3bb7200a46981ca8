// Package helper finds out which functions of a package filter, map or reduce a
// slice. It goes by what their bodies do, never by their names.
//
// The package that fixes call need not be among the imports of the one that is
// analysed, so no host has its types or its summary. It is read from disk
// instead. Each exported function is reduced to an outline, in which parameters
// and variables have fixed names and guards have one spelling, and the outline
// is looked up in a table. A function that does anything more, such as to reuse
// its input, matches nothing.
package helper

import "go/types"

// A Job is what a helper does.
type Job int

// The jobs, each named after the function of seq that does it.
const (
	Filter Job = iota + 1
	Map
	FilterMap
	FlatMap
	MapEntries
	MapInPlace
	Find
	Count
	Sum
	SumFunc
	Where
)

// An Empty says what a helper returns when it has nothing to put in its slice.
type Empty int

// The ways to be empty.
const (
	Nil Empty = iota
	NonNil
	Either // it depends on the input
)

// An Index says whether a helper passes its functions the index or key too.
type Index int

// The places of that argument.
const (
	NoIndex Index = iota
	IndexFirst
	IndexLast
)

// A Func is a helper. It takes a slice or map, and then its functions.
type Func struct {
	Name  string
	Job   Job
	Empty Empty
	Index Index
	// Rereads is set if it reads an element from the source again after passing
	// it to a function or, in a map, looks the value up by its key.
	Rereads bool
	// KeepsType is set if the result has the source's own slice type.
	KeepsType bool
	// NamedFuncs is set if a function parameter has a named type, to which a value of another cannot be assigned.
	NamedFuncs bool

	// key, elem and value are the declared types of the source's keys and elements
	// and of what is made of each. A nil one allows any type.
	key, elem, value types.Type
}

// Accepts reports whether f can be called for a source with the given keys and
// elements, to make values of the given type. That is nil if it makes none.
func (f *Func) Accepts(key, elem, value types.Type) bool {
	bound := map[*types.TypeParam]types.Type{}
	fits := func(declared, actual types.Type) bool {
		param, generic := declared.(*types.TypeParam)
		switch {
		case declared == nil || actual == nil:
			return true
		case !generic:
			return types.Identical(declared, actual)
		case bound[param] != nil:
			return types.Identical(bound[param], actual)
		}
		bound[param] = actual
		return types.Satisfies(actual, param.Underlying().(*types.Interface))
	}
	return fits(f.key, key) && fits(f.elem, elem) && fits(f.value, value)
}

// A Package is the helpers of one package.
type Package struct {
	Path, Name string
	Funcs      []*Func // in order of declaration

	// Imports holds the packages of the user's that would form a cycle if they imported it.
	Imports map[string]bool
	// Initialises is set if importing it runs code.
	Initialises bool

	unedited bool
	dir      string
	costs    []cost
}

// IsUneditedCopy reports whether p, which may be nil, is a copy of seq as funclint wrote it.
func (p *Package) IsUneditedCopy() bool { return p != nil && p.unedited }

// Seq is the package that `funclint init` writes, for saying what would be possible with it.
var Seq = &Package{Name: "seq", Funcs: []*Func{
	{Name: "Filter", Job: Filter, KeepsType: true},
	{Name: "Map", Job: Map, Empty: NonNil},
	{Name: "MapOrNil", Job: Map},
	{Name: "MapIndexed", Job: Map, Empty: NonNil, Index: IndexFirst},
	{Name: "MapInPlace", Job: MapInPlace},
	{Name: "MapEntries", Job: MapEntries, Empty: NonNil, Index: IndexFirst},
	{Name: "FilterMap", Job: FilterMap},
	{Name: "FlatMap", Job: FlatMap},
	{Name: "Find", Job: Find},
	{Name: "Count", Job: Count},
	{Name: "Sum", Job: Sum},
	{Name: "SumFunc", Job: SumFunc},
	{Name: "Where", Job: Where},
}}
