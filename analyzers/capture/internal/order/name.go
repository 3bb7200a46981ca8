package order

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// The functions here guess from its name what a function that cannot be seen does.

// IsLocking reports whether a function called name takes or gives back a lock, as far as its name tells.
func IsLocking(name string) bool {
	_, ok := locking(name)
	return ok
}

// locking returns the operation of a function that is named like a lock's methods.
func locking(name string) (Op, bool) {
	shared := strings.HasSuffix(name, "RLock") || strings.HasSuffix(name, "RUnlock") || name == "rlock" || name == "runlock"
	switch name {
	case "rlock", "acquire", "Acquire", "tryAcquire", "TryAcquire":
		return Op{Kind: Lock, Shared: shared}, true
	case "runlock", "release", "Release":
		return Op{Kind: Unlock, Shared: shared}, true
	}
	if strings.HasSuffix(name, "Unlock") || startsWith(name, "unlock") {
		return Op{Kind: Unlock, Shared: shared}, true
	}
	return Op{Kind: Lock, Shared: shared}, startsWith(name, "lock") || strings.HasSuffix(name, "Lock") && !hasWord(name, "with", "without")
}

// SoundsBlocking reports whether a word of name suggests a wait for another goroutine.
func SoundsBlocking(name string) bool {
	return hasWord(name, "accept", "await", "barrier", "block", "close", "copy", "decode", "dequeue", "drain",
		"eventually", "flush", "join", "next", "poll", "pop", "read", "receive", "recv",
		"scan", "shutdown", "stop", "sync", "take", "until", "wait")
}

// CallsEnding reports whether at is a call whose name suggests that a resource is given up.
func CallsEnding(at inspector.Cursor) bool {
	call, ok := at.Node().(*ast.CallExpr)
	return ok && CallsWord(call, "cancel", "cleanup", "close", "delete", "destroy", "kill", "release", "remove", "shutdown", "stop", "teardown", "unlock")
}

// SoundsChanging reports whether name suggests a method that changes its receiver.
func SoundsChanging(name string) bool {
	return startsWith(name, "add", "append", "clear", "delete", "insert", "pop", "push", "put", "remove", "reset", "set", "write")
}

// guessTreatment says what fn seems to do with its i'th argument, a func of type arg.
func guessTreatment(fn *types.Func, i int, arg *types.Signature) summary.Treatment {
	// Workflow engines run their funcs one at a time.
	if fn.Pkg() == nil || stdlib.IsPublic(fn.Pkg()) || fn.Pkg().Name() == "workflow" || takesOwnContext(arg) {
		return summary.Treatment{}
	}
	name, sig := fn.Name(), fn.Signature()
	isOneOfSeveral := sig.Variadic() && i >= sig.Params().Len()-1
	how := summary.NotKnown
	switch {
	case isOneOfSeveral && !startsWith(name, "it", "specify"):
	case name == "On" && sig.Params().Len() == 1: // it names no event
	case arg.Params().Len() > 0 && (soundsParallel(name) || soundsParallel(fn.Pkg().Name())) && !startsWith(name, "new", "with"):
		how = summary.RunsMany
	case startsWith(name, "eventually", "consistently"), isCondition(arg) && hasWord(name, "poll", "await", "wait"):
		how = summary.Polls
	case startsWith(name, "retry"):
		how = summary.CallsEach
	case hasWord(name, "each", "range", "walk", "visit", "iterate") && !startsWith(name, "before", "after", "just", "new", "with"):
		return summary.Treatment{Callback: summary.CallsEach, Guarded: true}
	case name == "Go" && sig.Recv() != nil:
		how = summary.Starts
	case startsWith(name, "submit", "enqueue", "schedule"):
		how = summary.Queues
	case startsWith(name, "on", "register", "subscribe", "it", "specify"),
		startsWith(name, "add", "push") && (len(name) <= len("push") || hasWord(name, "callback", "func", "function", "handler", "hook", "listener")):
		how = summary.Keeps
	}
	return summary.Treatment{Callback: how}
}

// takesOwnContext reports whether a func of type sig gets a Context that is not the standard one, as those of workflows do.
func takesOwnContext(sig *types.Signature) bool {
	if sig.Params().Len() == 0 {
		return false
	}
	named, ok := types.Unalias(sig.Params().At(0).Type()).(*types.Named)
	return ok && named.Obj().Name() == "Context" && named.Obj().Pkg().Path() != "context"
}

func soundsParallel(name string) bool {
	return hasWord(name, "parallel", "parallelize", "concurrent", "concurrently", "concurrency")
}

// isCondition reports whether a func of type sig says whether something is so.
func isCondition(sig *types.Signature) bool {
	if sig.Results().Len() == 0 {
		return false
	}
	first := sig.Results().At(0).Type()
	return typekind.IsBasic(first, types.IsBoolean) || typekind.IsError(first)
}

// CallsWord reports whether one of the words in the name of the function of call is among words.
func CallsWord(call *ast.CallExpr, words ...string) bool {
	return hasWord(syntax.CalledName(call), words...)
}

// startsWith reports whether the first word of a name in mixed caps is among words.
func startsWith(name string, words ...string) bool {
	if name == "" {
		return false
	}
	first := name[:1+strings.IndexFunc(name[1:]+"A", unicode.IsUpper)]
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, first) })
}

// hasWord reports whether one of the words of a name in mixed caps is among words.
func hasWord(name string, words ...string) bool {
	for i, r := range name {
		if (i == 0 || unicode.IsUpper(r)) && startsWith(name[i:], words...) {
			return true
		}
	}
	return false
}
