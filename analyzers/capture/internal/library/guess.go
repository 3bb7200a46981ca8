package library

import (
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// This file has all that capture guesses from names. It is asked only about code that it cannot see.

// GuessTreatment says what fn seems to do with its i'th argument, a func of type arg.
func GuessTreatment(fn *types.Func, i int, arg *types.Signature) summary.Treatment {
	if fn.Pkg() == nil || stdlib.IsPublic(fn.Pkg()) || takesOwnContext(arg) {
		return summary.Treatment{}
	}
	name, sig := fn.Name(), fn.Signature()
	how := summary.NotKnown
	switch {
	case startsWith(name, "it", "specify"):
		how = summary.Keeps
	case sig.Variadic() && i >= sig.Params().Len()-1, startsWith(name, "new", "with", "before", "after", "just"):
	case name == "On" && sig.Params().Len() == 1: // it names no event
	case arg.Params().Len() > 0 && (soundsParallel(name) || soundsParallel(fn.Pkg().Name())):
		how = summary.RunsMany
	case startsWith(name, "eventually", "consistently"), isCondition(arg) && hasWord(name, "poll", "await", "wait"):
		how = summary.Polls
	case startsWith(name, "retry"):
		how = summary.CallsEach
	case hasWord(name, "each", "range", "walk", "visit", "iterate"):
		return summary.Treatment{Callback: summary.CallsEach, Guarded: true}
	case name == "Go" && sig.Recv() != nil:
		how = summary.Starts
	case startsWith(name, "submit", "enqueue", "schedule"):
		how = summary.Queues
	case startsWith(name, "on", "register", "subscribe"),
		startsWith(name, "add", "push") && (len(name) <= len("push") || hasWord(name, "callback", "func", "function", "handler", "hook", "listener")):
		how = summary.Keeps
	}
	return summary.Treatment{Callback: how}
}

// SeemsToExit reports whether a function is named as loggers and tests name those that do not return.
func SeemsToExit(name string) bool {
	return startsWith(name, "fatal", "fatalf", "fatalln", "fatalw", "exit", "exitf") || name == "FailNow"
}

// takesOwnContext reports whether a func of type sig gets a Context that is not the standard
// one. Workflow engines have such a type, and run their funcs one at a time.
func takesOwnContext(sig *types.Signature) bool {
	params := typeNames(sig.Params())
	return len(params) > 0 && strings.HasSuffix(params[0], ".Context") && params[0] != "context.Context"
}

func seemsRequest(typeName string) bool { return strings.HasSuffix(typeName, "Request") }

// takesExchange reports whether the one parameter of sig holds a request and
// the means to answer it, as the contexts of most web frameworks do.
func takesExchange(sig *types.Signature) bool {
	if sig.Params().Len() != 1 {
		return false
	}
	has := func(is func(types.Type) bool, names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			member, ok := types.LookupSelection(sig.Params().At(0).Type(), true, nil, name)
			if !ok {
				return false
			}
			if getter, ok := member.Type().(*types.Signature); ok && getter.Results().Len() == 1 {
				return is(getter.Results().At(0).Type())
			}
			return is(member.Type())
		})
	}
	isRequest := func(t types.Type) bool { return t.String() == "*net/http.Request" }
	isWriter := func(t types.Type) bool {
		_, ok := types.LookupSelection(t, true, nil, "WriteHeader")
		return ok
	}
	return has(isRequest, "Request", "Req", "R") && has(isWriter, "ResponseWriter", "Writer", "Response", "Resp", "W")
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
