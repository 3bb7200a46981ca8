// Package stdlib is what funclint knows about the standard library and the
// commonest other libraries. Only the user's own modules are summarised, so
// outside them these tables are all that is trusted.
//
// Each file answers one question. The tables are keyed by a function's full name,
// and a function that is not listed gets the cautious answer.
package stdlib
