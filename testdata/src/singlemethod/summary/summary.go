// Package summary gives its values to another package of the module.
package summary

import (
	"fmt"

	"example.com/singlemethod/lib"
)

type bell struct{} // want `bell only carries Fire; declare the adapter hookFunc and use a func \(`

func (bell) Fire() { fmt.Println("ring") }

func Run() {
	lib.Ring(bell{})
}
