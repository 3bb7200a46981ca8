package forward

import (
	"cmp"
	"go/ast"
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
	depth int // to which their callers have been raised
}

func (p *Prover) indirectCalls() *indirectCalls {
	if p.indirect != nil {
		return p.indirect
	}
	all := &indirectCalls{byMethod: map[string]*callGroup{}}
	for at := range p.pkg.Inspector.Root().Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		signature, ok := p.signatureOf(call)
		if _, isLiteral := ast.Unparen(call.Fun).(*ast.FuncLit); !ok || isLiteral || typeutil.StaticCallee(p.pkg.Info, call) != nil {
			continue
		}
		var group *callGroup
		if method, ok := typeutil.Callee(p.pkg.Info, call).(*types.Func); ok {
			group = cmp.Or(all.byMethod[method.Name()], new(callGroup))
			all.byMethod[method.Name()] = group
		} else if group, _ = all.byType.At(signature).(*callGroup); group == nil {
			group = new(callGroup)
			all.byType.Set(signature, group)
		}
		group.calls = append(group.calls, at)
	}
	p.indirect = all
	return all
}

// signatureOf returns the type of what call runs, unless it is a conversion or built in.
func (p *Prover) signatureOf(call *ast.CallExpr) (*types.Signature, bool) {
	if tv := p.pkg.Info.Types[call.Fun]; tv.IsValue() {
		signature, ok := tv.Type.Underlying().(*types.Signature)
		return signature, ok
	}
	return nil, false
}

// raiseIndirect notes that the functions which make the calls of group, which may be nil, look depth frames above themselves.
func (p *Prover) raiseIndirect(group *callGroup, depth int) {
	if group != nil && depth > group.depth {
		group.depth = depth
		for _, call := range group.calls {
			p.raiseDepth(syntax.EnclosingFunc(call), depth)
		}
	}
}

// frameCount matches the names that loggers give to a number of frames.
var frameCount = regexp.MustCompile(`(?i)^(call(er)?s?|stack|frames?|extra)?(depth|skip)(frames|callers)?$`)

// addFrameCounts notes the calls that pass a number of frames to code out of sight, as logger.Output(2, msg) does.
func (p *Prover) addFrameCounts() {
	for at := range p.pkg.Inspector.Root().Preorder((*ast.CallExpr)(nil)) {
		call := at.Node().(*ast.CallExpr)
		if signature, ok := p.signatureOf(call); ok && takesFrameCount(signature) && !p.isKnown(typeutil.StaticCallee(p.pkg.Info, call)) {
			p.raiseDepth(syntax.EnclosingFunc(at), unknownDepth)
		}
	}
}

// takesFrameCount reports whether the only int among the parameters is named like one. That leaves out Find(skip, limit int).
func takesFrameCount(signature *types.Signature) bool {
	var ints []string
	for param := range signature.Params().Variables() {
		if param.Type() == types.Typ[types.Int] {
			ints = append(ints, param.Name())
		}
	}
	return len(ints) == 1 && len(ints[0]) >= len("skip") && frameCount.MatchString(ints[0])
}

// isKnown reports whether the source, a summary or the table says if fn, which may be nil, reads the stack.
func (p *Prover) isKnown(fn *types.Func) bool {
	return fn != nil && (fn.Pkg() == p.pkg.Types || stdlib.Declares(fn) || p.pkg.Imported(fn.Pkg()) != nil)
}
