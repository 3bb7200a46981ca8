package stdlib

import (
	"go/types"
	"strings"
)

// Declares reports whether obj belongs to the standard library, none of whose
// exported functions recovers from its caller's panic.
func Declares(obj types.Object) bool { return obj.Pkg() != nil && IsPublic(obj.Pkg()) }

// WholeStack marks, among [StackReaders], a function that reads every frame.
const WholeStack = -1

// StackReaders returns the functions ("F") and methods ("T.M") of pkg that look
// at the frames above their caller. One that takes a count of frames first is
// mapped to the count that denotes the caller itself.
func StackReaders(pkg *types.Package) map[string]int {
	switch pkg.Path() {
	case "runtime":
		return map[string]int{"Caller": 0, "Callers": WholeStack}
	case "log":
		return map[string]int{"Output": 1, "Logger.Output": 1}
	}
	return nil
}

// NamesItsCaller reports whether fn may record or report the place from which it is called.
func NamesItsCaller(fn *types.Func) bool {
	switch fn.Pkg().Path() {
	case "log", "log/slog", "testing", "runtime/debug", "runtime/pprof", "runtime/trace":
		return true
	case "runtime":
		return fn.Name() != "GC" && fn.Name() != "Gosched"
	}
	return false
}

// OnlyCallsFuncs reports whether fn does nothing with a func argument but call
// it: it does not defer it, start it as a goroutine or test it for nil.
func OnlyCallsFuncs(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch fn.Pkg().Path() {
	case "slices", "maps", "sort", "strings", "bytes":
		return true
	}
	return false
}

// IsRuntime reports whether pkg is part of the Go runtime or its tests, where a
// closure must not escape and the depth of a call is part of its contract.
func IsRuntime(pkg *types.Package) bool {
	root, _, _ := strings.Cut(strings.TrimPrefix(pkg.Path(), "internal/"), "/")
	return root == "runtime" || root == "runtime_test"
}
