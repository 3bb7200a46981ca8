// Package summary describes what the functions of a package may do, for the
// packages that import it. It holds plain data, which hosts encode with gob.
package summary

import "go/types"

// A Package is the summaries of one package's functions and methods.
type Package struct {
	Path  string
	Funcs []Func // in order of name, so that equal summaries are encoded alike

	// Variants are the declarations that may differ between builds, in order of name.
	Variants []Variant
	Values   Values
	// Inert means that a program does the same whether or not it links the package and its imports.
	Inert bool
}

// AFact makes a Package an analysis.Fact.
func (*Package) AFact() {}

// A Lookup returns the summary of a package that the analysed one depends on,
// or nil if the host has none, as for any package outside the user's modules.
type Lookup func(*types.Package) *Package

// A Variant is a constant, variable, type, function or field that may differ by
// GOOS, GOARCH or build tag.
type Variant struct {
	Name  string // a method's is "T.m", a field's ".f"
	Decl  bool   // another build has another declaration
	Type  bool
	Value bool // of a constant
}
