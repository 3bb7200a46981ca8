// Package bench times each rewrite of the loopfilter analyzer beside the loop
// that it replaces.
//
// Generic benchmarks would measure the compiler's handling of their own type
// parameters, so generate.go writes each pair out for each element type.
//
//	go test ./seq/internal/bench -bench Pairs  # ns/op and allocations
//	go test ./seq/internal/bench -bench Table  # one run of the table in docs/results.md
package bench

//go:generate go run generate.go
