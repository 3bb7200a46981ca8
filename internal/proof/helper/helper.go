// Package helper reads the package whose functions the fixes of loops call: the
// project's own helpers, samber/lo, or a copy of seq.
//
// That package need not be among the imports of the one that is analysed, so no
// host has its types or its summary. It is read from disk instead, and the
// functions that are one loop are type-checked. loopfilter then reads those
// loops as it reads the user's, and so goes by what they do, never by their names.
package helper

// A Package is the helpers of one package.
type Package struct {
	Path, Name string

	// Imports holds the packages of the user's that would form a cycle if they imported it.
	Imports map[string]bool
	// Initialises is set if importing it runs code.
	Initialises bool

	// Copy says whether `funclint init` wrote it.
	Copy CopyState
	// Declares holds the names that its files declare, in any build.
	Declares map[string]bool
	// Source type-checks the functions that may be helpers, on first use.
	Source func() *Source

	dir    string
	costs  []cost
	digest []byte // of the declarations that Source reads
}

// IsUneditedCopy reports whether p, which may be nil, is a copy of seq as funclint wrote it.
func (p *Package) IsUneditedCopy() bool { return p != nil && p.Copy == Unedited }
