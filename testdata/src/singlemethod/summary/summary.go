// Package summary gives its values to another package of the module. A host
// that sees one package cannot know what the others do with those.
package summary

import (
	"fmt"

	"example.com/singlemethod/lib"
)

type bell struct{} // want `bell only carries Fire; declare the adapter hookFunc and use a func; the fix needs the whole module`

func (bell) Fire() { fmt.Println("ring") }

type twice struct{} // want `twice only carries Do; use lib.JobFunc; the fix needs the whole module`

func (twice) Do(n int) int { return 2 * n }

func Run() {
	lib.Ring(bell{})
	lib.Try(twice{})
}
