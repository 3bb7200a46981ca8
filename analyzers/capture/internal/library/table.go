package library

import (
	"strings"

	"github.com/funclint/funclint/internal/proof/summary"
)

const (
	errgroup = "golang.org/x/sync/errgroup"
	conc     = "github.com/sourcegraph/conc"
	ants     = "github.com/panjf2000/ants"
	wait     = "k8s.io/apimachinery/pkg/util/wait"
	assert   = "github.com/stretchr/testify/assert"
	require  = "github.com/stretchr/testify/require"
	testify  = assert + " " + require
	groups   = "sync.WaitGroup " + errgroup + " " + conc + " " + conc + "/pool github.com/hashicorp/go-multierror.Group " + wait + ".Group"
	atomics  = "sync/atomic internal/runtime/atomic go.uber.org/atomic"
	loggers  = "log/... github.com/sirupsen/logrus go.uber.org/zap k8s.io/klog github.com/rs/zerolog github.com/go-logr/logr github.com/go-kit/log"
)

// Each row has owners, names, and what those functions do. An owner is a type ("sync.Once"), the
// functions of a package ("sort."), all that a package declares ("sort"), or a tree of the
// standard library ("math/..."). A name may end in *. For one owner, the earlier row wins.
var table = []row{
	// Ordering. The methods of any sync.Locker are in lockerMethods.
	{groups, "Go TryGo Start*", Func{Sync: Nothing, Callback: summary.StartsGroup}},
	{groups + " sync.Cond", "Wait*", Func{Sync: Waits}},
	{groups + " sync.Cond", "Done Signal Broadcast", Func{Sync: Signals}},
	{groups, "SetLimit WithMaxGoroutines", Func{Sync: Nothing, Role: LimitsWorkers}},
	{"sync.WaitGroup", "Add", Func{Sync: Counts}},
	{groups, "New* With*", Func{Sync: Nothing}},
	{"sync.Once", "Do", Func{Sync: RunsOnce, Callback: summary.CallsOnce}},
	{"golang.org/x/sync/semaphore.Weighted", "Acquire TryAcquire", Func{Sync: Acquires}},
	{"golang.org/x/sync/semaphore.Weighted", "Release", Func{Sync: Releases}},
	{atomics + " sync.Map", "CompareAndSwap* Swap* CAS LoadOrStore", Func{Sync: Swaps}},
	{atomics + " sync.Map", "Load*", Func{Sync: Loads}},
	{atomics + " sync.Map", "Store* Delete", Func{Sync: Stores}},
	{atomics, "*", Func{Sync: Adds}},
	{"time.Timer", "Stop", Func{Sync: Disarms}},
	{"time.Timer", "*", Func{Sync: Rearms}},
	{"context.Context", "Done", Func{Sync: Ends}},
	{"context.Context context.", "Err Cause", Func{Sync: HasEnded}},
	{"testing/synctest internal/synctest", "Wait", Func{Sync: Quiesces}},
	{"time. runtime.", "Sleep Gosched", Func{Sync: Pauses}},
	{"net. net/http. net/http.Client crypto/tls.", "Dial* Get Head Post*", Func{Sync: Dials}},
	{"reflect", "Select Recv Send TryRecv TrySend Close Call", Func{Sync: Dials}},
	{"fmt", "Fprint* Fscan*", Func{Sync: Anything}},
	{"bytes.Buffer", "ReadFrom WriteTo", Func{Sync: Anything}},
	{"encoding/json. encoding/xml.", "*", Func{Sync: Nothing}},
	{"bytes cmp container/... context errors flag fmt go/... hash/... maps math/... path/... reflect regexp/... runtime slices sort strconv " +
		"strings sync.Pool testing time unicode/... unsafe net/netip net/url os/signal " + loggers + " " + testify +
		" github.com/google/go-cmp/cmp github.com/pkg/errors google.golang.org/grpc/status", "*", Func{Sync: Nothing}},

	// Who runs a func.
	{"bytes. strings.", "FieldsFuncSeq", runs(summary.Wraps)},
	{"bytes go/ast io/fs maps math/rand math/rand/v2 path/filepath regexp slices sort strings testing/quick", "*", runs(summary.CallsEach)},
	{"sync.Map container/ring expvar flag go/token os. github.com/spf13/pflag", "Range Do Visit* Iterate Expand", runs(summary.CallsEach)},
	{"github.com/samber/lo", "Filter FilterMap FlatMap ForEach GroupBy Map Reduce Times", runs(summary.CallsEach)},
	{"runtime/pprof runtime/trace", "Do WithRegion", runs(summary.CallsNow)},
	{"syscall.RawConn", "Control Read Write", runs(summary.CallsNow)},
	{"testing.B testing.F testing.", "Run Fuzz AllocsPerRun Benchmark", runs(summary.CallsNow)},
	{testify, "NotPanics Panics*", runs(summary.CallsNow)},
	{wait, "BackoffUntil Forever JitterUntil* NonSlidingUntil Until*", runs(summary.CallsEach)},
	{"testing/synctest", "Test", runs(summary.CallsAndWaits)},
	{testify + " " + wait, "Eventually* Never* ExponentialBackoff Poll*", runs(summary.Polls)},
	{"testing.T", "Run", runs(summary.Subtest)},
	{"testing", "Cleanup", runs(summary.RunsLast)},
	{ants, "Submit", runs(summary.Starts)},
	{ants, "NewMultiPoolWithFunc NewPoolWithFunc*", runs(summary.StartsMany)},
	{"time.", "AfterFunc", runs(summary.StartsOnTime)},
	{"context.", "AfterFunc", runs(summary.StartsOnCancel)},
	{"testing.B", "RunParallel", runs(summary.RunsMany)},
	{conc + "/iter github.com/samber/lo/parallel k8s.io/client-go/util/workqueue", "ForEach* GroupBy Map* PartitionBy Times ParallelizeUntil", runs(summary.RunsMany)},
	{"net/http.ServeMux net/http. net/http.Server", "Handle HandleFunc RegisterOnShutdown", runs(summary.Keeps)},
	{"flag", "BoolFunc Func Var", runs(summary.Keeps)},
	{"container/list.List", "InsertAfter InsertBefore PushBack PushFront", runs(summary.Keeps)},
	{"sync.Map expvar.Map expvar.", "LoadOrStore Store Swap Set Publish", runs(summary.Keeps)},
	{"runtime.", "AddCleanup SetFinalizer", runs(summary.Keeps)},
	{"github.com/oklog/run.Group github.com/spf13/cobra", "Add OnFinalize OnInitialize AddCommand RegisterFlagCompletionFunc", runs(summary.Keeps)},
	{"sync. context.", "OnceFunc OnceValue* WithValue", runs(summary.Wraps)},
	{"net/http. net/http/httptest.", "MaxBytesHandler StripPrefix TimeoutHandler NewServer NewTLSServer NewUnstartedServer", runs(summary.Wraps)},

	// What is read or written without a lock.
	{"sync/atomic.", "Load*", touches(0, whole, summary.AtomicRead, AnyOperand)},
	{"sync/atomic.", "*", touches(0, whole, summary.AtomicWrite, AnyOperand)},
	{"bytes.Buffer strings.Builder container/list.List", "Bytes Len String Back Front", touches(summary.Receiver, whole, summary.Read, AnyOperand)},
	{"bytes.Buffer strings.Builder bufio", "Flush Grow Next Read* Reset Scan Truncate Write*", changesItself},
	{"encoding/csv encoding/xml.Encoder archive/tar.Writer compress/gzip.Writer text/tabwriter", "Encode* Flush Read* Reset Write*", changesItself},
	{"archive/zip.Writer encoding/json.Decoder", "Create* Token", changesItself},
	{"container/list.List", "Init Insert* Push* Remove", changesItself},
	{"math/big.Int", "Add Div Mod Mul Set* Sub", changesItself},
	{"io.Writer hash.Hash", "Write Reset", touches(summary.Receiver, whole, summary.Write, Buffer)},
	{"math/rand.Rand math/rand/v2.Rand", "*", touches(summary.Receiver, whole, summary.Write, PlainRandom)},
	{"net/http.Header net/url.Values k8s.io/apimachinery/pkg/util/sets", "Add Del* Insert Set", touches(summary.Receiver, entries, summary.Write, AnyOperand)},
	{"net/http.Header net/url.Values k8s.io/apimachinery/pkg/util/sets", "Clone Encode Get Has Len Values", touches(summary.Receiver, entries, summary.Read, AnyOperand)},
	{"maps.", "Copy DeleteFunc Insert", touches(0, entries, summary.Write, AnyOperand)},
	{"slices. sort.", "Reverse Sort SortFunc SortStableFunc Float64s Ints Strings", touches(0, elements, summary.Write, AnyOperand)},
	{"crypto/rand. io.Reader net.Conn os.File", "Read ReadAt", touches(0, elements, summary.Write, AnyOperand)},
	{"io.", "ReadAtLeast ReadFull", touches(1, elements, summary.Write, AnyOperand)},
	{"io. fmt.", "Copy CopyN WriteString Fprint*", touches(0, whole, summary.Write, Buffer)},
	{"encoding/json. encoding/xml. errors.", "Unmarshal As", touches(1, whole, summary.Write, Pointer)},
	{"encoding/gob.Decoder encoding/json.Decoder encoding/xml.Decoder", "Decode", touches(0, whole, summary.Write, Pointer)},
	{"github.com/gin-gonic/gin.Context github.com/labstack/echo.Context github.com/gofiber/fiber.Ctx",
		"Bind* ShouldBind* BodyParser QueryParser", touches(0, whole, summary.Write, Pointer)},

	// The rest.
	{"testing.T", "Parallel", Func{Role: GoesParallel}},
	{"slices.", "Clip Clone Delete Grow Insert Repeat Replace", Func{Role: KeepsElements}},
	{"net/http/httptest.", "NewServer NewTLSServer NewUnstartedServer", Func{Role: StartsTestHost}},
	{"net/http", "ServeHTTP", Func{Role: Serves}},
	{"math/rand. math/rand/v2.", "NewSource NewPCG NewChaCha8", Func{Role: MakesSource}},
	{testify, "Empty* False* Nil* Zero*", Func{Role: ExpectsZero}},
	{require + " github.com/onsi/ginkgo", "Fail*", Func{Role: Exits}},
}

var lockerMethods = map[string]Sync{
	"Lock": Locks, "TryLock": Locks, "Unlock": Unlocks, "RLock": ReadLocks, "TryRLock": ReadLocks, "RUnlock": ReadUnlocks,
}

// handlerParams are the types that only a func which serves a request takes.
var handlerParams = strings.Fields(`net/http/httputil.ProxyRequest github.com/gin-gonic/gin.Context github.com/labstack/echo.Context
	github.com/gofiber/fiber.Ctx google.golang.org/grpc.UnaryServerInfo google.golang.org/grpc.ServerStream
	google.golang.org/grpc.UnaryInvoker google.golang.org/grpc.Streamer`)

var (
	whole    = []summary.Step{{Kind: summary.Deref}}
	entries  = []summary.Step{{Kind: summary.Deref}, {Kind: summary.Entry}}
	elements = []summary.Step{{Kind: summary.Deref}, {Kind: summary.Every}}

	changesItself = touches(summary.Receiver, whole, summary.Write, AnyOperand)
)

func runs(how summary.Callback) Func { return Func{Callback: how} }

func touches(param int, path []summary.Step, mode summary.TouchMode, only Operand) Func {
	return Func{Touch: Touch{param, summary.Touch{Path: path, Mode: mode}, only}}
}

type row struct {
	owners, names string
	Func
}

func (r row) lists(name string) bool {
	for pattern := range strings.FieldsSeq(r.names) {
		if prefix, isOpen := strings.CutSuffix(pattern, "*"); name == prefix || isOpen && strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}

var rowsOf = func() map[string][]row {
	rows := map[string][]row{}
	for _, r := range table {
		for owner := range strings.FieldsSeq(r.owners) {
			rows[owner] = append(rows[owner], r)
		}
	}
	return rows
}()
