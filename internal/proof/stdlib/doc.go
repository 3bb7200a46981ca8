// Package stdlib is what funclint knows about the standard library and
// errgroup. The analyzers use no facts, so they cannot read these packages'
// source; they ask here instead.
//
// Each file answers one question. The tables are keyed by
// (*types.Func).Origin().FullName(), and a function that is not listed gets
// the cautious answer.
package stdlib
