// Package bus exports an adapter, and yet compares what it is given.
package bus

import "example.com/flow/adapted"

type Listener interface{ Act() }

type ListenerFunc func()

func (f ListenerFunc) Act() { f() }

var (
	listeners []Listener
	first     adapted.Actor
)

func Add(l Listener) { listeners = append(listeners, l) }

func IsFirst(l Listener) bool { return listeners[0] == l }

func Leads(a adapted.Actor) bool { return a == first }

type probe struct{}

func (probe) Act() {}

// An importer may hand the result to IsFirst.
func Quiet() Listener { return probe{} } // want `probed: returned by the exported Quiet; compared`
