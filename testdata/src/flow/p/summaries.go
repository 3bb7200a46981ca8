package p

import (
	"example.com/flow/bus"
	"example.com/flow/lib"
)

func summaries() {
	lib.Call(probe{})       // want `unnoticed`
	lib.Probe(probe{})      // want `probed: passed to lib.Probe`
	lib.Equal(nil, probe{}) // want `escaped: passed to lib.Equal`
	bus.Add(probe{})        // want `inspected: passed to bus.Add, whose package may compare`
	bus.Leads(probe{})      // want `inspected: passed to bus.Leads, whose package may compare`
}
