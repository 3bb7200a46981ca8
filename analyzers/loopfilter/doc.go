// Package loopfilter defines an analyzer that replaces hand-written loops with
// calls of the standard library or of a pipeline package.
//
//	for id, until := range leases {
//		if until < now {
//			delete(leases, id)
//		}
//	}
//
// becomes
//
//	maps.DeleteFunc(leases, func(_ string, until int) bool { return until < now })
//
// Each loop is read as a source (what it ranges over), stages (guards and
// temporaries) and a sink (what it does with the elements that get through).
// There is a rule for each kind of sink, and all of them accept every spelling
// of source and stages.
//
// A loop stays if its stages can see the result that is being built, if it
// needs the index or the address of an element, if its elements are large, or
// if the call would read no better.
//
// Each file here is a rule. The packages under internal parse and prove a loop,
// write its call, and find twins.
//
// # Adding a rule that calls the pipeline
//
// Write the function in package seq, and one file like group.go, whose rule goes in
// loopRules. The file has a loop.Shape, which takes such a loop apart into its test,
// its values and its results. The same shape finds the functions that can replace
// the loop, in seq, samber/lo and the project's own helpers. write.Pipe does the rest.
package loopfilter
