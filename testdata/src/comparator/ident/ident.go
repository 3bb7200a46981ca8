// Package ident is known to its importers by its summary.
package ident

import "bytes"

type ID [2]byte

func (id ID) Compare(other ID) int { return bytes.Compare(id[:], other[:]) }
