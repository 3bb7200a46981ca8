package stdlib

import (
	"go/types"
	"strings"
)

// A Sync is the part that a function plays in ordering goroutines.
type Sync uint8

// The parts.
const (
	NoPart       Sync = iota
	Primitive         // a method of a WaitGroup, Cond, Once or the like
	MakesGroup        // returns a new group of goroutines
	LimitsGroup       // sets how many of them may run at once
	Weighted          // a method of a semaphore
	Atomic            // an operation of an atomic package
	Quiesces          // waits until every other goroutine of a test is blocked
	Pauses            // sleeps or yields
	Blocks            // may wait on any channel
	Disarms           // stops a timer
	Rearms            // sets a timer again
	EndOfContext      // returns the channel that is closed when a context ends
)

// SyncOf returns the part that fn plays.
func SyncOf(fn *types.Func) Sync {
	if fn.Pkg() == nil {
		return NoPart
	}
	if part, ok := syncs[tableName(fn)]; ok {
		return part
	}
	switch path := tablePath(fn.Pkg()); path {
	case "sync", errgroup, conc, conc + "/pool":
		return Primitive
	case "sync/atomic", "internal/runtime/atomic", "go.uber.org/atomic":
		return Atomic
	}
	return NoPart
}

var syncs = table([]group[Sync]{
	{Primitive, "(*github.com/hashicorp/go-multierror.Group)", `Go Wait`},
	{Primitive, "(*" + wait + ".Group)", `Start StartWithChannel StartWithContext Wait`},
	{Weighted, "(*golang.org/x/sync/semaphore.Weighted)", `Acquire Release TryAcquire`},
	{MakesGroup, errgroup, `WithContext`},
	{LimitsGroup, "(*" + errgroup + ".Group)", `SetLimit`},
	{LimitsGroup, "(*" + conc + "/pool.Pool)", `WithMaxGoroutines`},
	{LimitsGroup, "(*" + conc + "/pool.ErrorPool)", `WithMaxGoroutines`},
	{LimitsGroup, "(*" + conc + "/pool.ContextPool)", `WithMaxGoroutines`},
	{Quiesces, "testing/synctest", `Wait`},
	{Quiesces, "internal/synctest", `Wait`},
	{Pauses, "time", `Sleep`},
	{Pauses, "runtime", `Gosched`},
	{Blocks, "reflect", `Select`},
	{Blocks, "(reflect.Value)", `Recv Send TryRecv TrySend Close`},
	{Disarms, "(*time.Timer)", `Stop`},
	{Rearms, "(*time.Timer)", `Reset`},
	{EndOfContext, "(context.Context)", `Done`},
})

// OrdersNothing reports whether fn belongs to a package that no program uses to
// make one goroutine wait for another.
func OrdersNothing(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return true // error.Error
	}
	if !IsPublic(fn.Pkg()) {
		return quietLibraries[tablePath(fn.Pkg())]
	}
	first, _, _ := strings.Cut(fn.Pkg().Path(), "/")
	switch first {
	case "bytes", "cmp", "container", "context", "errors", "flag", "go", "hash", "log", "maps", "math", "path",
		"reflect", "regexp", "slices", "sort", "strconv", "strings", "time", "unicode", "unsafe":
		return true
	case "fmt":
		return !strings.HasPrefix(fn.Name(), "F")
	}
	return fn.Pkg().Path() == "testing"
}

var quietLibraries = setOf(testify + "assert " + testify + `require github.com/google/go-cmp/cmp github.com/pkg/errors
	github.com/sirupsen/logrus go.uber.org/zap k8s.io/klog google.golang.org/grpc/status`)
