package forward

import (
	"errors"
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// unknownDepth stands for a count of frames that is not a constant, or has no end.
const unknownDepth = 8

// IgnoresCaller checks that the function declaration or literal fn behaves the
// same when a frame is put between it and its caller, or taken away. It rules out
//
//	func where() string { _, file, _, _ := runtime.Caller(1); return file }
func (p *Prover) IgnoresCaller(fn inspector.Cursor) error {
	recovers, helper := p.callsIn(fn)
	return ignoresCaller(summary.Caller{Frames: p.stackDepths()[fn], Helper: helper}, recovers)
}

func ignoresCaller(caller summary.Caller, recovers bool) error {
	switch {
	case recovers:
		return errors.New("it depends on its caller: it calls recover")
	case caller.Helper:
		return errors.New("it depends on its caller: it is a test helper")
	case caller.Frames > 0:
		return errors.New("it depends on its caller: it reads the call stack")
	}
	return nil
}

// Caller returns the part of its summary that says what the function declared at fn learns of its caller.
func (p *Prover) Caller(fn inspector.Cursor) summary.Caller {
	_, helper := p.callsIn(fn)
	return summary.Caller{Frames: p.stackDepths()[fn], Helper: helper}
}

// callsIn reports whether fn itself, and no literal in it, calls recover or a method Helper.
func (p *Prover) callsIn(fn inspector.Cursor) (recovers, helper bool) {
	fn.Inspect([]ast.Node{(*ast.FuncLit)(nil), (*ast.CallExpr)(nil)}, func(at inspector.Cursor) bool {
		call, ok := at.Node().(*ast.CallExpr)
		if !ok || len(call.Args) > 0 {
			return ok || at == fn
		}
		switch fun := ast.Unparen(call.Fun).(type) {
		case *ast.Ident:
			recovers = recovers || fun.Name == "recover" && p.pkg.Info.Uses[fun] == types.Universe.Lookup("recover")
		case *ast.SelectorExpr:
			helper = helper || fun.Sel.Name == "Helper" // Test libraries declare it in interfaces of their own.
		}
		return true
	})
	return recovers, helper
}

// IgnoresStack is the part of [Prover.IgnoresCaller] that matters when fn itself
// is renamed or moved: it does not ask the runtime for its callers.
func (p *Prover) IgnoresStack(fn inspector.Cursor) error {
	return ignoresCaller(summary.Caller{Frames: p.stackDepths()[fn]}, false)
}

// stackDepths returns how many frames above itself each function of the package
// looks, whether it does so directly or through the functions that it calls.
func (p *Prover) stackDepths() map[inspector.Cursor]int {
	if p.depths != nil {
		return p.depths
	}
	p.depths = map[inspector.Cursor]int{}
	for _, imported := range p.pkg.Types.Imports() {
		for name, self := range stdlib.StackReaders(imported) {
			for _, use := range p.pkg.Uses(member(imported, name)) {
				if depth := p.depthOf(use, self); depth > 0 {
					p.raiseUser(use, depth)
				}
			}
			if _, method, ok := strings.Cut(name, "."); ok {
				p.raiseIndirect(p.indirectCalls().ofMethod(method), unknownDepth)
			}
		}
		if known := p.pkg.Imported(imported); known != nil {
			p.addReadersOf(imported, known)
		}
	}
	p.addFrameCounts()
	return p.depths
}

// addReadersOf notes the callers of those functions of another package that read the stack.
func (p *Prover) addReadersOf(pkg *types.Package, known *summary.Package) {
	for _, f := range known.Funcs {
		if f.Caller.Frames > 0 {
			p.raiseUsers(member(pkg, notInName.ReplaceAllString(strings.Replace(f.Name, pkg.Path()+".", "", 1), "")), f.Caller.Frames-1)
		}
	}
}

// notInName matches what (*T[E]).M has besides T.M.
var notInName = regexp.MustCompile(`[(*)]|\[.*\]`)

// member returns the function "F" or method "T.M" of pkg. Export data may leave
// out what the importer never names; the result is then an object without uses.
func member(pkg *types.Package, name string) types.Object {
	owner, method, isMethod := strings.Cut(name, ".")
	obj := pkg.Scope().Lookup(owner)
	if obj != nil && isMethod {
		obj, _, _ = types.LookupFieldOrMethod(obj.Type(), true, pkg, method)
	}
	if obj == nil {
		return types.NewFunc(0, pkg, name, new(types.Signature))
	}
	return obj
}

// depthOf returns how many frames above its caller a use of one of [stdlib.StackReaders] looks.
func (p *Prover) depthOf(use inspector.Cursor, self int) int {
	if call, ok := flow.CallOf(flow.Reference(p.pkg.Info, use)); ok && self != stdlib.WholeStack {
		if count := p.pkg.Info.Types[call.Node().(*ast.CallExpr).Args[0]].Value; count != nil {
			n, _ := constant.Int64Val(constant.ToInt(count))
			return int(min(n, unknownDepth)) - self
		}
	}
	return unknownDepth
}

func (p *Prover) raiseDepth(fn inspector.Cursor, depth int) {
	if !fn.Valid() || depth <= p.depths[fn] {
		return
	}
	p.depths[fn] = depth
	if decl, ok := fn.Node().(*ast.FuncDecl); ok {
		p.raiseUsers(p.pkg.Info.Defs[decl.Name], depth-1)
	} else if slot := flow.SlotOf(p.pkg.Info, fn, 0); slot.Kind == flow.Variable && slot.Inferred && place.IsLocal(slot.Var) {
		p.raiseUsers(slot.Var, depth-1)
	} else {
		p.raiseUser(fn, depth-1)
	}
}

// raiseUsers notes that whatever calls the function, method or func variable obj looks depth frames above itself.
// With 0, obj sees only that caller.
func (p *Prover) raiseUsers(obj types.Object, depth int) {
	if obj == nil {
		return
	}
	for _, use := range p.pkg.Uses(obj) {
		p.raiseUser(use, depth)
	}
	if method, ok := obj.(*types.Func); ok && method.Signature().Recv() != nil {
		p.raiseIndirect(p.indirectCalls().ofMethod(method.Name()), depth)
	}
}

// raiseUser is like raiseUsers for one name or literal. If that is not called on the spot, any call of a func value of its type may run it.
func (p *Prover) raiseUser(use inspector.Cursor, depth int) {
	p.raiseDepth(syntax.EnclosingFunc(use), depth)
	value := use
	if _, isName := use.Node().(*ast.Ident); isName {
		value = flow.Reference(p.pkg.Info, use)
	}
	if _, called := flow.CallOf(value); !called {
		if t := p.pkg.Info.TypeOf(value.Node().(ast.Expr)); t != nil {
			p.raiseIndirect(p.indirectCalls().ofType(t), depth)
		}
	}
}
