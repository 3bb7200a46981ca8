package summary

import (
	"cmp"
	"slices"
)

// A Func is the summary of one function or method. Its zero value promises nothing.
type Func struct {
	Name string // as by [types.Func.FullName]

	Effects      Effects
	Fresh        bool // its first result is a slice whose array nothing else refers to
	Sign         bool // its result is -1, 0 or +1
	NeverReturns bool
	Recovers     bool // it calls recover itself, so that deferring it may stop a panic

	// These are evidence for a search for bugs, and prove nothing.
	Sync         Sync
	GoesParallel bool // it calls the Parallel method of the test that it is given
	Changes      Changes

	Caller Caller

	Params []Param // in order of index; those of which nothing is known are left out
}

// Effects says what a function does besides computing its results. The zero
// value stands for a function that may do anything.
type Effects uint8

const (
	// Pure functions read only what their arguments lead to, and write
	// nothing that the caller can see. The other bits qualify this one.
	Pure Effects = 1 << iota
	// Panics marks a function that panics on some arguments.
	Panics
	// CallsBack marks a function that may call its function arguments before it returns.
	CallsBack
	// Formats marks a function that may call the String, Error or Format methods of its arguments.
	Formats
	// Outside marks a function that depends on or changes the world outside
	// the program's variables: the clock, files, the terminal.
	Outside
	// WritesArguments marks a function that may write what its arguments lead to.
	WritesArguments
	// ReadsGlobals marks a function that may read package-level variables, and what they lead to.
	ReadsGlobals
	// WritesGlobals marks a function that may write them.
	WritesGlobals
)

// Receiver is the index of a method's receiver among its parameters.
const Receiver = -1

// A Param is what a function does with one parameter.
type Param struct {
	Index int
	Slice SliceUse

	Treatment
	Touches []Touch
}

// A SliceUse is what some code may do with a slice. The zero value stands for anything.
type SliceUse uint8

const (
	// Borrows means that the code takes only the length and the elements, and
	// keeps no way to the array. The other bits qualify this one.
	Borrows SliceUse = 1 << iota
	// Writes means that it may store in the array, also beyond the length.
	Writes
	// Returns means that the function's first result may share the array.
	Returns
	// Inspects means that it may tell nil from empty, or depend on the capacity.
	Inspects
)

// Keeps reports whether something other than a first result may be left with a way to the array.
func (u SliceUse) Keeps() bool { return u == 0 }

// May reports whether the code may do any of what.
func (u SliceUse) May(what SliceUse) bool { return u.Keeps() || u&what != 0 }

// With returns the use by code that does both u and v.
func (u SliceUse) With(v SliceUse) SliceUse {
	if u.Keeps() || v.Keeps() {
		return 0
	}
	return u | v
}

// Func returns the summary of the function with the given full name, or nil. p may be nil.
func (p *Package) Func(name string) *Func {
	if p != nil {
		if i, ok := slices.BinarySearchFunc(p.Funcs, name, func(f Func, name string) int { return cmp.Compare(f.Name, name) }); ok {
			return &p.Funcs[i]
		}
	}
	return nil
}

// Param returns what f does with its i'th parameter, or with its [Receiver].
func (f *Func) Param(i int) Param {
	if at := slices.IndexFunc(f.Params, func(p Param) bool { return p.Index == i }); at >= 0 {
		return f.Params[at]
	}
	return Param{Index: i}
}

// Describe returns the entry of f for its i'th parameter, which it adds if need be.
func (f *Func) Describe(i int) *Param {
	at, ok := slices.BinarySearchFunc(f.Params, i, func(p Param, i int) int { return cmp.Compare(p.Index, i) })
	if !ok {
		f.Params = slices.Insert(f.Params, at, Param{Index: i})
	}
	return &f.Params[at]
}
