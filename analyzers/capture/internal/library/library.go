// Package library is what capture knows of code whose source it does not read: the
// standard library and the user's dependencies.
//
// The facts stand in one table, in table.go. Where the table is silent, guess.go
// goes by a function's name, but only to say who runs a closure and whether a call
// returns. No name decides whether a call orders two accesses.
package library

import (
	"cmp"
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// A Func is what the table says of one function. Each zero field means that it says nothing.
type Func struct {
	Sync     Sync
	Callback summary.Callback // what it does with a func that it is given
	Touch    Touch
	Role     Role
}

// A Sync is what a function does to order goroutines. It acts on its receiver,
// or on its first argument if it has no receiver.
type Sync uint8

// The ways to synchronise.
const (
	Unlisted Sync = iota
	Nothing       // no program uses it to make one goroutine wait for another
	Locks
	Unlocks
	ReadLocks
	ReadUnlocks
	Acquires // takes a place in a semaphore
	Releases // gives it back
	Counts   // WaitGroup.Add, which signals if it subtracts
	Signals  // WaitGroup.Done, Cond.Signal
	Waits    // WaitGroup.Wait, Cond.Wait
	Loads    // reads an atomic variable
	Stores   // writes one
	Adds     // does both
	Swaps    // does both, and tells one caller that it has won
	RunsOnce // Once.Do
	Disarms  // reports whether it has kept a timer's func from running
	Rearms   // sets a timer again
	Ends     // returns the channel that is closed when a context ends
	HasEnded // returns an error once a context has ended
	Quiesces // waits until every other goroutine of a test is blocked
	Pauses   // sleeps or yields
	Dials    // like Anything, but its operands may be plain data, as an address or a reflect.Value is
	Anything // may wait for, or wake, whatever its operands lead to
)

// A Touch is an access that a function makes through one parameter, with no lock of its own.
type Touch struct {
	Param int // or [summary.Receiver]
	summary.Touch
	Only Operand
}

// An Operand says of which arguments a [Touch] is true.
type Operand uint8

// The conditions on an argument.
const (
	AnyOperand  Operand = iota
	Pointer             // of any type, as a decoder takes
	Buffer              // a writer for which [IsBuffer] holds
	PlainRandom         // a *rand.Rand over one of the standard sources, which have no lock
)

// A Role is a fact that only one part of the analyzer asks about.
type Role uint8

// The roles.
const (
	NoRole         Role = iota
	LimitsWorkers       // its first argument is how many tasks of a group may run at once
	GoesParallel        // testing.T.Parallel
	KeepsElements       // its result has the elements of its first argument, and those that it is given besides
	StartsTestHost      // starts a server for a test
	Serves              // serves one request
	MakesSource         // returns a source of random numbers that has no lock
	ExpectsZero         // checks that a value is zero, nil, false or empty
	Exits               // ends the test or the program
)

// Of returns what the table says of fn, which may be nil. Each field comes from the
// first row that has one: for the receiver's type, for the package, then for the tree above it.
func Of(fn *types.Func) Func {
	if fn == nil {
		return Func{}
	}
	if fn.Pkg() == nil {
		return Func{Sync: Nothing} // error.Error
	}
	f, path := Func{Sync: lockerMethod(fn)}, stdlib.TablePath(fn.Pkg())
	if recv := fn.Signature().Recv(); recv != nil {
		if named, ok := typekind.Pointee(recv.Type()).(*types.Named); ok {
			f.add(path+"."+named.Obj().Name(), fn.Name())
		}
	} else {
		f.add(path+".", fn.Name())
	}
	f.addPackage(fn.Pkg(), fn.Name())
	return f
}

func (f *Func) addPackage(pkg *types.Package, name string) {
	path := stdlib.TablePath(pkg)
	if f.add(path, name); stdlib.IsPublic(pkg) {
		first, _, _ := strings.Cut(path, "/")
		f.add(first+"/...", name)
	}
}

func (f *Func) add(owner, name string) {
	for _, r := range rowsOf[owner] {
		if !r.lists(name) {
			continue
		}
		f.Sync, f.Callback, f.Role = cmp.Or(f.Sync, r.Sync), cmp.Or(f.Callback, r.Callback), cmp.Or(f.Role, r.Role)
		if f.Touch.Path == nil {
			f.Touch = r.Touch
		}
	}
}

// lockerMethod returns the part of fn, if it is a method of a [sync.Locker], whose contract says what it does.
func lockerMethod(fn *types.Func) Sync {
	part, sig := lockerMethods[fn.Name()], fn.Signature()
	if part == Unlisted || sig.Recv() == nil || sig.Params().Len() > 0 {
		return Unlisted
	}
	for _, name := range []string{"Lock", "Unlock"} {
		if _, ok := types.LookupSelection(sig.Recv().Type(), true, nil, name); !ok {
			return Unlisted
		}
	}
	return part
}

// TypeName returns the name by which the table knows t, or what t points to. It is "" for a type that has none.
func TypeName(t types.Type) string {
	if named, ok := typekind.Pointee(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return stdlib.TablePath(named.Obj().Pkg()) + "." + named.Obj().Name()
	}
	return ""
}

// IsInert reports whether two goroutines can share a t without a way to wait for each other, as they share a logger.
func IsInert(t *types.Named) bool {
	if t.Obj().Pkg() == nil {
		return true // error
	}
	var f Func
	f.add(TypeName(t), "")
	f.addPackage(t.Obj().Pkg(), "")
	return f.Sync == Nothing
}

// IsContext reports whether t is [context.Context].
func IsContext(t types.Type) bool { return TypeName(t) == "context.Context" }

// IsCancel reports whether calling a func of type t ends a context.
func IsCancel(t types.Type) bool {
	name := TypeName(t)
	return name == "context.CancelFunc" || name == "context.CancelCauseFunc"
}

// IsBuffer reports whether t, or what it points to, is a writer of the standard library that has no lock.
func IsBuffer(t types.Type) bool {
	name := TypeName(t)
	return name == "bytes.Buffer" || name == "strings.Builder" || name == "bufio.Writer" || strings.HasPrefix(name, "hash.Hash")
}
