// Package dep stands for a library whose source the analyzer does not read.
package dep

import "fmt"

func Rescue() { fmt.Println("rescued:", recover()) }

func Odd(n int) bool { return n%2 == 1 }
