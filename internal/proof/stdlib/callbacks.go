package stdlib

import (
	"go/types"
	"strings"
)

// A Callback says what a function does with a func or pointer that it is given.
type Callback uint8

// The ways to treat an argument.
const (
	NotKnown      Callback = iota
	CallsNow               // calls it, if at all, before returning
	CallsAndWaits          // calls it now, and waits for the goroutines that it starts
	CallsOnce              // sync.Once.Do: calls it now, in order with every other call
	Subtest                // testing.T.Run: calls it now, but returns when it calls t.Parallel
	StartsGroup            // runs it on a goroutine for which the receiver's Wait waits
	StartsLater            // runs it on a goroutine when a timer or context fires
	RunsMany               // runs it on several goroutines and waits for them
	Keeps                  // keeps it in the receiver, or for good if there is none
	Wraps                  // returns a value that holds it
)

const errgroup = "golang.org/x/sync/errgroup"

// CallbackOf says what fn does with an argument of type arg.
func CallbackOf(fn *types.Func, arg types.Type) Callback {
	if how := namedCallback(fn); how != NotKnown {
		return how
	}
	if _, isFunc := arg.Underlying().(*types.Signature); !isFunc || fn.Pkg() == nil {
		return NotKnown
	}
	switch fn.Pkg().Path() {
	case "bytes", "go/ast", "io/fs", "maps", "math/rand", "math/rand/v2", "path/filepath",
		"regexp", "slices", "sort", "strings", "testing/quick":
		return CallsNow
	}
	return NotKnown
}

func namedCallback(fn *types.Func) Callback {
	switch tableName(fn) {
	case "(*sync.Map).Range", "(*container/ring.Ring).Do", "(*expvar.Map).Do", "expvar.Do",
		"(*flag.FlagSet).Visit", "(*flag.FlagSet).VisitAll", "flag.Visit", "flag.VisitAll",
		"(*go/token.FileSet).Iterate", "os.Expand", "runtime/pprof.Do", "runtime/trace.WithRegion",
		"(syscall.RawConn).Control", "(syscall.RawConn).Read", "(syscall.RawConn).Write",
		"(*testing.B).Run", "(*testing.F).Fuzz", "testing.AllocsPerRun", "testing.Benchmark":
		return CallsNow
	case "testing/synctest.Test":
		return CallsAndWaits
	case "(*sync.Once).Do":
		return CallsOnce
	case "(*testing.T).Run":
		return Subtest
	case "(*sync.WaitGroup).Go", "(*" + errgroup + ".Group).Go", "(*" + errgroup + ".Group).TryGo":
		return StartsGroup
	case "context.AfterFunc", "time.AfterFunc":
		return StartsLater
	case "(*testing.B).RunParallel":
		return RunsMany
	case "(*testing.common).Cleanup", "(testing.TB).Cleanup",
		"(*net/http.ServeMux).Handle", "(*net/http.ServeMux).HandleFunc", "net/http.Handle", "net/http.HandleFunc",
		"(*net/http.Server).RegisterOnShutdown",
		"(*flag.FlagSet).Func", "(*flag.FlagSet).BoolFunc", "(*flag.FlagSet).Var", "flag.Func", "flag.BoolFunc", "flag.Var",
		"(*container/list.List).PushBack", "(*container/list.List).PushFront",
		"(*container/list.List).InsertAfter", "(*container/list.List).InsertBefore",
		"(*sync.Map).Store", "(*sync.Map).LoadOrStore", "(*sync.Map).Swap", "(*sync.Pool).Put",
		"(*expvar.Map).Set", "expvar.Publish", "runtime.AddCleanup", "runtime.SetFinalizer":
		return Keeps
	case "sync.OnceFunc", "sync.OnceValue", "sync.OnceValues", "bytes.FieldsFuncSeq", "strings.FieldsFuncSeq",
		"context.WithValue", "net/http.StripPrefix", "net/http.TimeoutHandler", "net/http.MaxBytesHandler",
		"net/http/httptest.NewServer", "net/http/httptest.NewTLSServer", "net/http/httptest.NewUnstartedServer":
		return Wraps
	}
	return NotKnown
}

// CallsAndForgets reports whether fn has done with the funcs that it is given when it returns.
func CallsAndForgets(fn *types.Func) bool {
	name := tableName(fn)
	return purities[name]&callsBack != 0 || name == "sort.Slice" || name == "sort.SliceStable" || name == "sort.Search"
}

// GoesParallel reports whether fn is testing.T.Parallel.
func GoesParallel(fn *types.Func) bool {
	return fn.Name() == "Parallel" && tableName(fn) == "(*testing.T).Parallel"
}

// LimitsGroup reports whether fn is errgroup.Group.SetLimit.
func LimitsGroup(fn *types.Func) bool {
	return fn.Name() == "SetLimit" && tableName(fn) == "(*"+errgroup+".Group).SetLimit"
}

// MakesGroup reports whether fn is errgroup.WithContext.
func MakesGroup(fn *types.Func) bool {
	return fn.Name() == "WithContext" && strings.HasSuffix(fn.FullName(), errgroup+".WithContext")
}

// WritesReceiver reports whether the method fn changes a buffer that has no lock of its own.
func WritesReceiver(fn *types.Func) bool {
	if !strings.HasPrefix(fn.Name(), "Write") || fn.Name() == "WriteTo" {
		return false
	}
	name := fn.FullName()
	return strings.HasPrefix(name, "(*bytes.Buffer).") || strings.HasPrefix(name, "(*strings.Builder).")
}

// WaitsForAll reports whether fn waits until every other goroutine of a test is blocked.
func WaitsForAll(fn *types.Func) bool {
	return fn.Name() == "Wait" && (isIn(fn, "testing/synctest") || isIn(fn, "internal/synctest"))
}

func isIn(fn *types.Func, path string) bool { return fn.Pkg() != nil && fn.Pkg().Path() == path }

// OrdersNothing reports whether fn belongs to a package that no program uses to
// make one goroutine wait for another.
func OrdersNothing(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return true // error.Error
	}
	if !IsPublic(fn.Pkg()) {
		return false
	}
	first, _, _ := strings.Cut(fn.Pkg().Path(), "/")
	switch first {
	case "bytes", "cmp", "container", "errors", "flag", "go", "hash", "log", "maps", "math", "path",
		"reflect", "regexp", "slices", "sort", "strconv", "strings", "unicode", "unsafe":
		return true
	case "fmt":
		return !strings.HasPrefix(fn.Name(), "F")
	case "testing":
		return fn.Pkg().Path() == "testing"
	case "time":
		return fn.Name() != "Reset" && fn.Name() != "Stop"
	case "context":
		return fn.Name() != "Err"
	}
	return false
}
