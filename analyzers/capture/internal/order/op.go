// Package order finds what may order the memory accesses of two goroutines:
// channel operations, WaitGroups, locks, atomics, and calls that may hide them.
//
// One access comes before another only if its goroutine releases after it and
// the other goroutine acquires before its own, so either half missing is enough
// to show a race. Where the package is unsure it assumes an order.
package order

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/place"
)

// A Kind is a kind of synchronising operation.
type Kind uint8

// The kinds of operation.
const (
	Send Kind = iota
	Receive
	Close
	Done      // WaitGroup.Done, Cond.Signal
	Wait      // WaitGroup.Wait, Cond.Wait
	Lock      // Mutex.Lock and anything named like it
	Unlock    // its counterpart
	Claim     // Once.Do or a compare-and-swap: a lock that is never given back
	Publish   // an atomic store
	Observe   // an atomic load
	Spin      // an atomic load in a loop's condition
	Quiesce   // synctest.Wait, which needs no release
	Cancel    // ends a context
	Cancelled // waits for the end of a context
	Fire      // the func of a timer is over
	Disarm    // Timer.Stop, whose result is tested
	Signal    // a call that may wake another goroutine
	Block     // a call that may wait for another goroutine
	Anything  // stands for more operations than are worth listing
)

// An Op is a synchronising operation, wherever it happens.
type Op struct {
	Kind Kind
	Object
	Shared bool // a lock that admits several readers
	// Tells marks a Lock that is taken to see whether another goroutine is done, an Unlock
	// that hands a lock over, a wait for Cancelled that has no alternative, and a Signal that a summary shows.
	Tells bool
}

// An Object is a channel, lock or group. The zero Object may be any that is not private.
type Object struct {
	Var  *types.Var
	path string
	// Private means that the function makes the object and has no other name for it.
	Private bool
	home    token.Pos  // of the declaration that makes the object, or is given it
	field   string     // the last in path
	narrow  bool       // a channel with room for one value at most
	wide    bool       // a channel with room for several values
	serial  bool       // an errgroup limited to one goroutine
	elem    types.Type // of a channel
}

func (o Object) mayBe(p Object) bool {
	if o.Private || p.Private {
		return o.Var == p.Var
	}
	return true
}

// IsLocal reports whether o is a variable of the function, made there or given to it.
func (o Object) IsLocal() bool { return o.home.IsValid() }

// IsForeign reports whether o is a field or a package's variable.
func (o Object) IsForeign() bool { return o.Var != nil && (o.field != "" || !place.IsLocal(o.Var)) }

// differs reports whether o and p are, by all appearances, two objects.
func (o Object) differs(p Object) bool {
	if o.field != "" && p.field != "" {
		return o.field != p.field && o.field != "L" && p.field != "L" // that of a sync.Cond
	}
	return o.home.IsValid() && o.home == p.home && o.Var != p.Var
}

func (op Op) releases() bool {
	switch op.Kind {
	case Wait, Lock, Claim, Observe, Spin, Block, Cancelled, Disarm:
		return false
	}
	return true
}

func (op Op) acquires() bool {
	switch op.Kind {
	case Send:
		return !op.wide
	case Receive, Wait, Lock, Observe, Spin, Quiesce, Cancelled, Disarm, Block, Anything:
		return true
	}
	return false
}

// Rigour is how much evidence of an order is asked for.
type Rigour bool

const (
	// Loosely takes operations on objects that the function does not keep to
	// itself to be connected, perhaps through code that we cannot see.
	Loosely Rigour = false
	// Strictly accepts only the two ends of a channel, a WaitGroup or an atomic flag.
	Strictly Rigour = true
)

// Orders reports whether one of releases may come before one of acquires.
func (r Rigour) Orders(releases, acquires []Op) bool {
	return slices.ContainsFunc(acquires, func(a Op) bool { return r.wakes(releases, a) })
}

func (r Rigour) wakes(releases []Op, acquire Op) bool {
	return acquire.Kind == Quiesce || acquire.acquires() && slices.ContainsFunc(releases, func(release Op) bool { return r.pairs(release, acquire) })
}

func (r Rigour) pairs(release, acquire Op) bool {
	switch {
	case release.Kind == Anything || acquire.Kind == Anything:
		return true
	case release.Kind == Fire || acquire.Kind == Disarm:
		return release.Kind == Fire && acquire.Kind == Disarm
	case acquire.Kind == Cancelled:
		return release.Kind == Cancel && (r == Loosely || acquire.Tells)
	case !release.mayBe(acquire.Object), r == Strictly && release.differs(acquire.Object):
		return false
	case acquire.Kind == Lock:
		return release.Kind == Unlock && (release.Tells || r == Loosely && acquire.Tells) && !release.differs(acquire.Object) &&
			(!release.Shared || !acquire.Shared)
	case acquire.Kind == Observe || acquire.Kind == Spin:
		return release.Kind == Publish && (r == Loosely || acquire.Kind == Spin)
	case release.Kind == Unlock || release.Kind == Publish:
		return r == Loosely && acquire.Kind == Block && !release.Private
	case release.Kind == Receive && acquire.Kind != Send:
		return false
	case r == Loosely && !release.Private && (release.Var == nil || release.Object != acquire.Object):
		return true
	case acquire.Kind == Wait:
		return release.Kind == Done
	case release.elem == nil || acquire.elem == nil || !types.Identical(release.elem, acquire.elem):
		return false
	case acquire.Kind == Send:
		return release.Kind == Receive && (r == Loosely || acquire.narrow)
	}
	return release.Kind == Send || release.Kind == Close
}

// Exclude reports whether code that holds the locks a may be unable to run at
// the same time as code that holds b.
func Exclude(a, b []Op) bool {
	return slices.ContainsFunc(a, func(x Op) bool {
		return slices.ContainsFunc(b, func(y Op) bool { return x.mayBe(y.Object) && !x.differs(y.Object) && (!x.Shared || !y.Shared) })
	})
}

// maxOps is the longest list of operations that is kept in detail.
const maxOps = 48

// Union returns the operations of a and b, each once. It changes neither.
func Union(a []Op, b ...Op) []Op {
	a = slices.Clip(a)
	for _, op := range b {
		switch {
		case len(a) == maxOps || len(a) > 0 && a[0].Kind == Anything || op.Kind == Anything:
			return []Op{{Kind: Anything}}
		case !slices.Contains(a, op):
			a = append(a, op)
		}
	}
	return a
}
