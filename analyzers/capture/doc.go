// Package capture defines an Analyzer that finds closures that capture the
// wrong variable.
//
// Go 1.22 gave each iteration of a loop its own variables, but a closure still
// shares whatever is declared outside the loop. Here every goroutine assigns
// the same err:
//
//	for _, path := range paths {
//		wg.Go(func() {
//			err = os.Remove(path)
//			report(err)
//		})
//	}
//
// and here each has its own:
//
//	for _, path := range paths {
//		wg.Go(func() {
//			err := os.Remove(path)
//			report(err)
//		})
//	}
//
// The analyzer reports a race only if it sees the closure start to run concurrently,
// and no operation that both sides reach could order the accesses.
// It follows closures and pointers through the module's own functions, and knows
// the standard library and the common pools and web frameworks. It does not follow
// package-level variables or most aliases, so it is no substitute for the race detector.
package capture
