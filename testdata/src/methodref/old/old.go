//go:build go1.21

// Package old shares its loop variables between iterations.
package old

import "fmt"

type id int

func (i id) show() { fmt.Println(int(i)) }

func Run() {
	var later []func()
	for _, i := range []id{1, 2} {
		later = append(later, func() { i.show() })
	}
	for _, f := range later {
		f()
	}
}
