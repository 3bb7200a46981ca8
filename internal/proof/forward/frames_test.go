package forward_test

import (
	"go/ast"
	"go/types"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/prooftest"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/forward"
)

const loggers = `
-- a.go --
package m

import (
	"runtime"

	"m/ext/glog"
	"m/text"
)

type sink interface{ emit(n int8) }
type own struct{}

func (own) emit(int8) { runtime.Caller(2) }

type writer interface{ Write(n int16) }
type output interface{ Output(calldepth int, msg string) }

var (
	s      sink   = own{}
	w      writer = text.Sink{}
	o      output
	hooks  = struct{ named func(int32); literal func(int64); other func(bool) }{named, func(int64) { runtime.Caller(2) }, nil}
	caller = runtime.Caller
)

func named(int32) { runtime.Caller(2) }

func byInterface()    { s.emit(1) }
func byImported()     { w.Write(1) }
func byField()        { hooks.named(1) }
func byLiteral()      { hooks.literal(1) }
func byVariable()     { caller(1) }
func byUnknown()      { o.Output(2, "") }
func byDependency()   { glog.InfoDepth(1) }
func byHook()         { text.Hook(2, "") }
func byOtherField()   { hooks.other(true) }
func farEnough()      { byField() }

func f() {
	_ = byInterface // reads
	_ = byImported // reads
	_ = byField // reads
	_ = byLiteral // reads
	_ = byVariable // reads
	_ = byUnknown // reads
	_ = byDependency // reads
	_ = byHook // reads
	_ = byOtherField //
	_ = farEnough //
}
-- text/text.go --
package text

import "runtime"

var Hook func(int, string)

type Sink struct{}

func (Sink) Write(int16) { runtime.Caller(2) }
-- ext/glog/glog.go --
package glog

func InfoDepth(depth int) {}
`

func TestStackReadersBehindIndirectCalls(t *testing.T) {
	pkg := prooftest.Load(t, loggers)
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
		def, _ := pkg.Def(pkg.Info.Uses[at.Node().(*ast.Ident)].(*types.Func))
		if forward.For(pkg).IgnoresCaller(def.Parent()) != nil {
			return "reads"
		}
		return ""
	})
}

const unknownCallees = `
-- a.go --
package m

import "runtime"

type checker interface {
	loud(string) bool
	quiet(string) bool
}

type impl struct{}

func (impl) loud(string) bool { runtime.Caller(1); return true }
func (impl) quiet(string) bool { return true }
func located(int8) bool       { runtime.Caller(1); return true }

var _ = located

func f(g func(int8) bool, h func(int16) bool) {
	var c checker = impl{}
	_ = func(s string) bool { return c.loud(s) } // it depends on its caller: c.loud may read the call stack; keep the closure, since the call may behave differently without it
	_ = func(s string) bool { return c.quiet(s) } //
	_ = func(n int8) bool { return g(n) } // it depends on its caller: g may read the call stack; keep the closure, since the call may behave differently without it
	_ = func(n int16) bool { return h(n) } //
}
`

func TestUnknownCalleeMayReadTheStack(t *testing.T) {
	pkg := prooftest.Load(t, unknownCallees)
	prooftest.Expect(t, pkg, func(at inspector.Cursor) string {
		lit := at.Node().(*ast.FuncLit)
		closure := forward.Closure{Signature: pkg.Info.TypeOf(lit).(*types.Signature), Call: flow.OnlyCall(lit.Body), At: lit.Pos(), OnlyCalled: true}
		if _, err := forward.For(pkg).Value(closure); err != nil {
			return err.Error()
		}
		return ""
	})
}
