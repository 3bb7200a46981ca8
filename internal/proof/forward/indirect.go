package forward

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// indirectCalls are the package's calls of interface methods and func values. A
// function that reads the stack may stand behind any of them that it fits:
//
//	func (text) emit(depth int, msg string) { runtime.Caller(depth) }
//	func Info(msg string)                   { out.emit(2, msg) } // names its caller
type indirectCalls struct {
	byMethod map[string]*callGroup
	byType   typeutil.Map // of *callGroup
}

// A callGroup is calls that may run the same functions.
type callGroup struct {
	calls []inspector.Cursor
	reads bool // one of those functions reads the stack
	depth int  // to which their callers have been raised
}

func (p *Prover) indirectCalls() *indirectCalls {
	if p.indirect != nil {
		return p.indirect
	}
	all := &indirectCalls{byMethod: map[string]*callGroup{}}
	for at := range p.pkg.Inspector.Root().Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		_, runsCode := p.signatureOf(call)
		if _, isLiteral := ast.Unparen(call.Fun).(*ast.FuncLit); runsCode && !isLiteral && typeutil.StaticCallee(p.pkg.Info, call) == nil {
			group := all.of(p.pkg.Info, call)
			group.calls = append(group.calls, at)
		}
	}
	p.indirect = all
	return all
}

func (all *indirectCalls) of(info *types.Info, call *ast.CallExpr) *callGroup {
	if method, ok := typeutil.Callee(info, call).(*types.Func); ok {
		return all.ofMethod(method.Name())
	}
	return all.ofType(info.TypeOf(call.Fun))
}

func (all *indirectCalls) ofMethod(name string) *callGroup {
	if all.byMethod[name] == nil {
		all.byMethod[name] = new(callGroup)
	}
	return all.byMethod[name]
}

func (all *indirectCalls) ofType(t types.Type) *callGroup {
	if all.byType.At(t.Underlying()) == nil {
		all.byType.Set(t.Underlying(), new(callGroup))
	}
	return all.byType.At(t.Underlying()).(*callGroup)
}

// mayReadStack reports whether call, whose callee is not known, may run a function that looks at its caller.
// One that takes ...any is likely to be a logger's.
func (p *Prover) mayReadStack(call *ast.CallExpr) bool {
	if signature, ok := p.signatureOf(call); ok && signature.Variadic() {
		if rest, ok := signature.Params().At(signature.Params().Len() - 1).Type().(*types.Slice); ok && types.IsInterface(rest.Elem()) {
			return true
		}
	}
	p.stackDepths()
	return p.indirect != nil && p.indirect.of(p.pkg.Info, call).reads
}

// signatureOf returns the type of what call runs, unless it is a conversion or built in.
func (p *Prover) signatureOf(call *ast.CallExpr) (*types.Signature, bool) {
	if tv := p.pkg.Info.Types[call.Fun]; tv.IsValue() {
		signature, ok := tv.Type.Underlying().(*types.Signature)
		return signature, ok
	}
	return nil, false
}

// raiseIndirect notes that the functions which make the calls of group look depth frames above themselves.
func (p *Prover) raiseIndirect(group *callGroup, depth int) {
	if group.reads = true; depth > group.depth {
		group.depth = depth
		for _, call := range group.calls {
			p.raiseDepth(syntax.EnclosingFunc(call), depth)
		}
	}
}

// frameCount matches the names that loggers give to a number of frames.
var frameCount = regexp.MustCompile(`(?i)^(call(er)?s?|stack|frames?|extra)?(depth|skip)(frames|callers)?$`)

// addFrameCounts notes the calls that seem to pass a number of frames to code out of sight, as logger.Output(2, msg) does.
func (p *Prover) addFrameCounts() {
	for at := range p.pkg.Inspector.Root().Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		signature, ok := p.signatureOf(call)
		if !ok {
			continue
		}
		i := onlyInt(signature)
		if i < 0 || i >= len(call.Args) {
			continue
		}
		switch static, count := typeutil.StaticCallee(p.pkg.Info, call), p.pkg.Info.Types[call.Args[i]].Value; {
		case p.isKnown(static):
		case frameCount.MatchString(signature.Params().At(i).Name()):
			p.raiseDepth(syntax.EnclosingFunc(at), unknownDepth)
		case static == nil && count != nil && i == 0:
			if n, _ := constant.Int64Val(constant.ToInt(count)); n <= unknownDepth {
				p.raiseDepth(syntax.EnclosingFunc(at), int(n)-1)
			}
		}
	}
}

// onlyInt returns the index of the one int among the parameters, or -1. That leaves out Find(skip, limit int).
func onlyInt(signature *types.Signature) int {
	found := -1
	for i := range signature.Params().Len() {
		if signature.Params().At(i).Type() == types.Typ[types.Int] {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// isKnown reports whether the source, a summary or the table says if fn, which may be nil, reads the stack.
func (p *Prover) isKnown(fn *types.Func) bool {
	return fn != nil && (fn.Pkg() == p.pkg.Types || stdlib.Declares(fn) || p.pkg.Imported(fn.Pkg()) != nil)
}
