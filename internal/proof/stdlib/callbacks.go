package stdlib

import (
	"go/types"

	"github.com/funclint/funclint/internal/proof/summary"
)

const (
	errgroup = "golang.org/x/sync/errgroup"
	conc     = "github.com/sourcegraph/conc"
	ants     = "github.com/panjf2000/ants"
	wait     = "k8s.io/apimachinery/pkg/util/wait"
)

// CallbackOf says what fn does with an argument of type arg.
func CallbackOf(fn *types.Func, arg types.Type) summary.Callback {
	how := callbacks[tableName(fn)]
	if _, isFunc := arg.Underlying().(*types.Signature); !isFunc {
		if how == summary.Keeps || how == summary.Wraps {
			return how
		}
		return summary.NotKnown
	}
	if how == summary.NotKnown && fn.Pkg() != nil && eachers[fn.Pkg().Path()] {
		return summary.CallsEach
	}
	return how
}

// eachers are the packages whose functions call the funcs that they are given, and keep none.
var eachers = setOf(`bytes go/ast io/fs maps math/rand math/rand/v2 path/filepath regexp slices sort strings testing/quick`)

var callbacks = table([]group[summary.Callback]{
	{summary.CallsEach, "(*sync.Map)", `Range`},
	{summary.CallsEach, "(*container/ring.Ring)", `Do`},
	{summary.CallsEach, "(*expvar.Map)", `Do`},
	{summary.CallsEach, "expvar", `Do`},
	{summary.CallsEach, "(*flag.FlagSet)", `Visit VisitAll`},
	{summary.CallsEach, "flag", `Visit VisitAll`},
	{summary.CallsEach, "(*github.com/spf13/pflag.FlagSet)", `Visit VisitAll`},
	{summary.CallsEach, "(*go/token.FileSet)", `Iterate`},
	{summary.CallsEach, "os", `Expand`},
	{summary.CallsEach, "github.com/samber/lo", `Filter FilterMap FlatMap ForEach GroupBy Map Reduce Times`},
	{summary.CallsNow, "runtime/pprof", `Do`},
	{summary.CallsNow, "runtime/trace", `WithRegion`},
	{summary.CallsNow, "(syscall.RawConn)", `Control Read Write`},
	{summary.CallsNow, "(*testing.B)", `Run`},
	{summary.CallsNow, "(*testing.F)", `Fuzz`},
	{summary.CallsNow, "testing", `AllocsPerRun Benchmark`},
	{summary.CallsNow, testify + "assert", `NotPanics Panics PanicsWithError PanicsWithValue`},
	{summary.CallsNow, testify + "require", `NotPanics Panics PanicsWithError PanicsWithValue`},
	{summary.CallsNow, wait, `BackoffUntil Forever JitterUntil JitterUntilWithContext NonSlidingUntil Until UntilWithContext`},
	{summary.CallsAndWaits, "testing/synctest", `Test`},
	{summary.CallsOnce, "(*sync.Once)", `Do`},
	{summary.Polls, testify + "assert", `Eventually EventuallyWithT Eventuallyf Never`},
	{summary.Polls, testify + "require", `Eventually EventuallyWithT Eventuallyf Never`},
	{summary.Polls, wait, `ExponentialBackoff Poll PollImmediate PollImmediateUntil PollUntil PollUntilContextCancel PollUntilContextTimeout`},
	{summary.Subtest, "(*testing.T)", `Run`},
	{summary.RunsLast, "(*testing.common)", `Cleanup`},
	{summary.RunsLast, "(testing.TB)", `Cleanup`},

	{summary.Starts, ants, `Submit`},
	{summary.Starts, "(*" + ants + ".Pool)", `Submit`},
	{summary.Starts, "(*" + ants + ".MultiPool)", `Submit`},
	{summary.StartsMany, ants, `NewMultiPoolWithFunc NewPoolWithFunc NewPoolWithFuncGeneric`},
	{summary.StartsGroup, "(*sync.WaitGroup)", `Go`},
	{summary.StartsGroup, "(*" + errgroup + ".Group)", `Go TryGo`},
	{summary.StartsGroup, "(*" + conc + ".WaitGroup)", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.Pool)", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.ContextPool)", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.ErrorPool)", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.ResultPool[T])", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.ResultContextPool[T])", `Go`},
	{summary.StartsGroup, "(*" + conc + "/pool.ResultErrorPool[T])", `Go`},
	{summary.StartsGroup, "(*github.com/hashicorp/go-multierror.Group)", `Go`},
	{summary.StartsGroup, "(*" + wait + ".Group)", `Start StartWithChannel StartWithContext`},
	{summary.StartsOnTime, "time", `AfterFunc`},
	{summary.StartsOnCancel, "context", `AfterFunc`},
	{summary.RunsMany, "(*testing.B)", `RunParallel`},
	{summary.RunsMany, conc + "/iter", `ForEach ForEachIdx Map MapErr`},
	{summary.RunsMany, "(" + conc + "/iter.Iterator[T])", `ForEach ForEachIdx`},
	{summary.RunsMany, "(" + conc + "/iter.Mapper[T, R])", `Map MapErr`},
	{summary.RunsMany, "github.com/samber/lo/parallel", `ForEach GroupBy Map PartitionBy Times`},
	{summary.RunsMany, "k8s.io/client-go/util/workqueue", `ParallelizeUntil`},

	{summary.Keeps, "(*net/http.ServeMux)", `Handle HandleFunc`},
	{summary.Keeps, "net/http", `Handle HandleFunc`},
	{summary.Keeps, "(*net/http.Server)", `RegisterOnShutdown`},
	{summary.Keeps, "(*flag.FlagSet)", `BoolFunc Func Var`},
	{summary.Keeps, "flag", `BoolFunc Func Var`},
	{summary.Keeps, "(*container/list.List)", `InsertAfter InsertBefore PushBack PushFront`},
	{summary.Keeps, "(*sync.Map)", `LoadOrStore Store Swap`},
	{summary.Keeps, "(*expvar.Map)", `Set`},
	{summary.Keeps, "expvar", `Publish`},
	{summary.Keeps, "runtime", `AddCleanup SetFinalizer`},
	{summary.Keeps, "(*github.com/oklog/run.Group)", `Add`},
	{summary.Keeps, "github.com/spf13/cobra", `OnFinalize OnInitialize`},
	{summary.Keeps, "(*github.com/spf13/cobra.Command)", `AddCommand RegisterFlagCompletionFunc`},
	{summary.Wraps, "sync", `OnceFunc OnceValue OnceValues`},
	{summary.Wraps, "bytes", `FieldsFuncSeq`},
	{summary.Wraps, "strings", `FieldsFuncSeq`},
	{summary.Wraps, "context", `WithValue`},
	{summary.Wraps, "net/http", `MaxBytesHandler StripPrefix TimeoutHandler`},
	{summary.Wraps, "net/http/httptest", `NewServer NewTLSServer NewUnstartedServer`},
})

// CallsAndForgets reports whether fn has done with the funcs that it is given when it returns.
func CallsAndForgets(fn *types.Func) bool {
	name := tableName(fn)
	return purities[name]&callsBack != 0 || name == "sort.Slice" || name == "sort.SliceStable" || name == "sort.Search"
}

// ReturnsElements reports whether the result of fn has the elements of its first
// argument, a slice, and those that it is given besides.
func ReturnsElements(fn *types.Func) bool { return isIn(fn, "slices") && carriers[fn.Name()] }

var carriers = setOf(`Clip Clone Delete Grow Insert Repeat Replace`)

// GoesParallel reports whether fn is testing.T.Parallel.
func GoesParallel(fn *types.Func) bool { return fn.Name() == "Parallel" && isIn(fn, "testing") }

func isIn(fn *types.Func, path string) bool { return fn.Pkg() != nil && fn.Pkg().Path() == path }
