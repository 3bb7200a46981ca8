// Package predicate filters events.
package predicate

type Event struct{ Object any }

type Funcs struct {
	CreateFunc func(Event) bool
	DeleteFunc func(Event) bool
}

func (f Funcs) Create(e Event) bool { return f.CreateFunc == nil || f.CreateFunc(e) }
