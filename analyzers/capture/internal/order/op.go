// Package order finds what may order the memory accesses of two goroutines.
//
// One access comes before another only if its goroutine releases after it and the
// other goroutine acquires before its own. There is one policy for what counts:
//
//   - Two operations can pair only through something that both reach: a channel,
//     lock, group, context or object.
//   - Operations that are known, from source, a summary or the table of package
//     library, pair as the Go memory model says.
//   - A call that cannot be seen may release and acquire whatever it reaches,
//     whatever its name.
//
// So the read here may be in order, and would not be after other.Finish():
//
//	go func() { n = 1; job.MarkDone() }()
//	job.Finish()
//	use(n)
package order

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
)

// A Kind is a kind of synchronising operation.
type Kind uint8

// The kinds of operation. Send and Receive both release and acquire.
const (
	Send Kind = iota
	Receive
	Close
	Done // WaitGroup.Done, Cond.Signal
	Wait // WaitGroup.Wait, Cond.Wait
	Lock
	Unlock
	Claim     // a compare-and-swap: a lock that is never given back
	Store     // to an atomic variable, or under a lock that a callee takes
	Load      // likewise
	Cancel    // ends a context
	Cancelled // sees that a context has ended
	Finish    // the func of a timer or a Once has returned
	Finished  // sees that such a func has returned, or will never run
	Signal    // an unknown call, which may wake another goroutine
	Block     // an unknown call, which may wait for one
	Enter     // a call that has the signature of one that takes a lock, and may do so
	Leave     // likewise, one that gives a lock back
	Quiesce   // synctest.Wait, which needs no release
	Pause     // a sleep or a timer, which orders nothing
)

// An Op is a synchronising operation.
type Op struct {
	Kind Kind
	Object
	Site inspector.Cursor // the code that performs it
	// Again marks a release after which its goroutine comes back to the access in question, without waiting.
	Again bool

	offers  bool // a Send that does not wait for its receiver
	shared  bool // a lock that admits several readers
	weak    bool // its effect depends on what the program does with a value
	polls   bool // a Load that is repeated until it succeeds
	streams bool // the Receive of one iteration of a range loop, which the channel's Close does not reach
}

// Releases reports whether op may let another goroutine go on.
func (op Op) Releases() bool {
	switch op.Kind {
	case Send, Receive, Close, Done, Unlock, Store, Cancel, Finish, Signal:
		return true
	}
	return false
}

// Acquires reports whether op may wait for another goroutine, or learn how far one has got.
func (op Op) Acquires() bool {
	switch op.Kind {
	case Send:
		return !op.buffered && !op.offers
	case Receive, Wait, Load, Cancelled, Finished, Block, Quiesce:
		return true
	}
	return false
}

// InLoop reports whether op is performed in each iteration of a loop.
func (op Op) InLoop() bool {
	_, ok := place.Loop(op.Site)
	return ok || op.streams
}

// Evidence says how sure it is that two operations order their goroutines.
type Evidence uint8

// The degrees of evidence.
const (
	None     Evidence = iota
	Possible          // they reach the same thing, and code that cannot be seen may connect them
	Certain           // they are the two ends of a channel, a group, a context or a flag
)

// pair returns the evidence that release comes before acquire.
func pair(release, acquire Op) Evidence {
	viaContext := release.Kind == Cancel || release.Kind == Signal
	switch {
	case !release.Releases() || !acquire.Acquires():
		return None
	case release.global && acquire.Kind == Block && release.Kind != Store && release.Kind != Unlock, acquire.global && release.Kind == Signal && isGate(acquire):
		return Possible
	case !release.reach.meets(acquire.reach, viaContext):
		return None
	case matches(release, acquire):
		if release.weak || acquire.weak {
			return Possible
		}
		return Certain
	case release.Kind == Finish || acquire.Kind == Finished:
		return None
	case release.Kind == Signal || acquire.Kind == Block:
		return Possible
	case release.is(acquire.Object), acquire.Kind == Cancelled, release.Kind == Store, release.Kind == Unlock:
		return None
	}
	return Possible // a third goroutine of the same object may pass it on
}

// matches reports whether the memory model pairs release with acquire, if they act on one thing.
func matches(release, acquire Op) bool {
	switch {
	case acquire.Kind == Cancelled:
		return release.Kind == Cancel
	case release.differs(acquire.Object):
		return false
	case acquire.Kind == Wait:
		return release.Kind == Done
	case acquire.Kind == Finished:
		return release.Kind == Finish
	case acquire.Kind == Load:
		return release.Kind == Store || release.Kind == Unlock
	case release.elem != nil && acquire.elem != nil && !types.Identical(release.elem, acquire.elem):
		return false
	case acquire.Kind == Send:
		return release.Kind == Receive
	}
	return acquire.Kind == Receive && (release.Kind == Send || release.Kind == Close && !acquire.streams)
}

// Orders returns one of acquires that one of releases may come before, with the evidence that is needed.
// A release that comes [Op.Again] does not count: its goroutine has not finished.
func Orders(releases, acquires []Op, need Evidence) (Op, bool) {
	for _, acquire := range acquires {
		if acquire.Kind == Quiesce || slices.ContainsFunc(releases, func(release Op) bool { return !release.Again && pair(release, acquire) >= need }) {
			return acquire, true
		}
	}
	return Op{}, false
}

// Exclude returns one of the locks a that keeps out code which holds the locks b.
func Exclude(a, b []Op) (Op, bool) {
	for _, x := range a {
		excludes := func(y Op) bool {
			if x.Kind == Enter || y.Kind == Enter {
				return x.reach.meets(y.reach, false)
			}
			return x.mayBe(y.Object) && (!x.shared || !y.shared)
		}
		if slices.ContainsFunc(b, excludes) {
			return x, true
		}
	}
	return Op{}, false
}

// Guards are the synchronisation around some code.
type Guards struct {
	Before []Op // acquired earlier on its goroutine
	After  []Op // released later
	Locks  []Op // held meanwhile

	Gated   bool // code outside its function decides when it runs, or runs again
	Repeats bool // the code is in a loop
	free    bool // that loop can come back to it without waiting
}

// In returns the guards of code that has g in its own function, whose call has outer.
func (g Guards) In(outer Guards) Guards {
	free := outer.free && !g.Gated
	after := slices.Concat(g.After, outer.After)
	for i := range after {
		if i < len(g.After) {
			after[i].Again = after[i].Again || free
		} else if g.Gated {
			after[i].Again = false
		}
	}
	return Guards{
		Before: slices.Concat(g.Before, outer.Before), After: after, Locks: slices.Concat(g.Locks, outer.Locks),
		Gated: g.Gated || outer.Gated, Repeats: g.Repeats || outer.Repeats, free: g.free || free,
	}
}

func isGate(op Op) bool { return op.Kind == Receive || op.Kind == Wait }
