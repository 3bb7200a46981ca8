package summary

// What follows is evidence for a search for bugs. It says what a function is seen
// to do, and its absence proves nothing.

// Sync is what a function does, itself or through its callees, that may order goroutines.
type Sync uint8

// The bits of a [Sync]. A function with none orders nothing.
const (
	Signals      Sync = 1 << iota // it sends, closes a channel, or tells a group that it is done
	Waits                         // for another goroutine
	Guards                        // it takes a lock and gives it back, or uses an atomic variable
	Locks                         // it returns with a lock held
	Unlocks                       // it gives back its caller's lock
	CallsUnknown                  // it calls code that cannot be seen
)

// A Treatment is what a function does with a func that it is given, and around its call.
type Treatment struct {
	Callback  Callback
	Guarded   bool   // a lock may be held around the callback
	Triggered bool   // its goroutine waits for something before it runs the callback
	Origin    string // where that goroutine starts, as in "pool/pool.go:31"
}

// A Callback says what a function does with a func or pointer that it is given.
type Callback uint8

// The ways to treat an argument.
const (
	NotKnown         Callback = iota
	CallsNow                  // calls it, if at all, before returning
	CallsEach                 // calls it now, once for each of several things
	CallsAndWaits             // calls it now, and waits for the goroutines that it starts
	CallsOnce                 // sync.Once.Do: calls it now, in order with every other call
	Polls                     // calls it until it succeeds
	Subtest                   // testing.T.Run: calls it now, but returns when it calls t.Parallel
	RunsParallel              // calls it in a parallel subtest
	RunsManyParallel          // calls it in several parallel subtests
	RunsLast                  // testing.T.Cleanup: calls it when everything else is over
	Starts                    // runs it on a goroutine
	StartsGroup               // runs it on a goroutine for which the receiver's Wait waits
	StartsMany                // runs it on several goroutines
	StartsOnTime              // runs it on a goroutine when a timer fires
	StartsOnCancel            // runs it on a goroutine when a context ends
	Runs                      // runs it on a goroutine and waits for that
	RunsMany                  // runs it on several goroutines and waits for them
	Queues                    // sends it to a goroutine that may be the only one to run such funcs
	Keeps                     // keeps it in the receiver, or for good if there is none
	Wraps                     // returns a value that holds it
)

// A Touch is an access that a function makes through a parameter, before it
// does anything to synchronise.
type Touch struct {
	Path []Step // from the parameter's value
	Mode TouchMode
}

// A TouchMode is what a [Touch] does.
type TouchMode uint8

// The modes of a touch.
const (
	Read TouchMode = iota
	Write
	AtomicRead
	AtomicWrite
	Result // the function only returns the value at the path
)

// A StepKind is a way from a value to a part of it, or to what it refers to.
type StepKind uint8

// The kinds of step.
const (
	Field   StepKind = iota // a field of a struct
	Deref                   // what a pointer, slice or map refers to
	Element                 // one element of an array or slice
	Every                   // all elements of a slice
	Entry                   // an entry of a map
	Address                 // the pointer to it, which a Deref undoes
)

// A Step is one selection on the way from a variable to some memory.
type Step struct {
	Kind StepKind
	Name string // the field's name or the constant index; empty for an index that varies
}
