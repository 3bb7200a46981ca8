// Package dep stands for a library that the analyzer knows by its summary.
package dep

import (
	"fmt"
	"runtime"
)

func Rescue() { fmt.Println("rescued:", recover()) }

func Odd(n int) bool { return n%2 == 1 }

func Quiet() {}

// Where names the line from which its caller was called.
func Where() int {
	_, _, line, _ := runtime.Caller(2)
	return line
}
