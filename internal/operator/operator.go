// Package operator relates Go's operators to each other.
package operator

import "go/token"

// Converse returns the operator that says of y and x what op says of x and y.
func Converse(op token.Token) token.Token {
	switch op {
	case token.LSS:
		return token.GTR
	case token.GTR:
		return token.LSS
	case token.LEQ:
		return token.GEQ
	case token.GEQ:
		return token.LEQ
	}
	return op
}
