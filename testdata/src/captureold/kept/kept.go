// Package kept has closures that outlive their iteration in spite of appearances.
package kept

import (
	"fmt"
	"slices"
)

type diagnostics struct{ all []string }

func (d *diagnostics) Fatalf(format string, args ...any) {
	d.all = append(d.all, fmt.Sprintf(format, args...))
}

type logger interface{ Fatal(...any) }

func LeavesByItsLogger(names []string, log logger) {
	for _, name := range names {
		if name == "" {
			defer func() { fmt.Println(name) }()
			log.Fatal("no name")
		}
	}
}

func Run() {
	var d diagnostics
	var undo []func()
	for _, name := range []string{"a", "b"} {
		undo = slices.Insert(undo, 0, func() { fmt.Println(name) }) // want `closure kept in undo uses name`
	}
	for _, name := range []string{"c", "d"} {
		undo = append(undo, func() { fmt.Println(name) }) // want `closure kept in undo uses name`
		d.Fatalf("bad %s", name)
	}
	for _, f := range undo {
		f()
	}
}
