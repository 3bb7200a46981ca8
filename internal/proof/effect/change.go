package effect

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// The rest of this package asks what code may do, and suspects every unknown
// call. This file asks what code plainly does, as a reader would see it:
//
//	seen[k] = true          a change
//	store.Drop(k)           a change, if Drop's body or summary has one
//	mu.Lock(); u.Name()     none
//
// The answer decides whether a fix reads well, never whether it is safe.

// FirstChange returns the first node in code that plainly changes something
// which outlives the block scope, or nil. Printing counts only if output is set.
func (a *Analysis) FirstChange(scope *ast.BlockStmt, output bool, code ...ast.Node) (first ast.Node) {
	f := changeFinder{a, scope, func(at ast.Node, _ *types.Var, what summary.Changes) {
		if first == nil && (output || what != summary.ChangesOutput) {
			first = at
		}
	}}
	for _, n := range code {
		ast.Inspect(n, f.visit)
	}
	return first
}

// Changes returns what a call of decl plainly changes.
func (a *Analysis) Changes(decl *ast.FuncDecl) summary.Changes {
	changes, known := a.changes[decl]
	if known || decl.Body == nil {
		return changes
	}
	a.changes[decl] = 0 // A recursive call adds nothing.
	sig := a.info.Defs[decl.Name].Type().(*types.Signature)
	params := slices.Collect(sig.Params().Variables())
	f := changeFinder{a, decl.Body, func(at ast.Node, through *types.Var, what summary.Changes) {
		switch i := slices.Index(params, through); {
		case what == summary.ChangesOutput && !a.printsItself(at): // Most code logs somewhere far down.
		case fillsCache(decl, sig, at):
		case through == nil:
			changes |= what
		case through == sig.Recv():
			changes |= summary.ChangesParam(summary.Receiver)
		case i >= 0:
			changes |= summary.ChangesParam(i)
		}
	}}
	ast.Inspect(decl.Body, f.visit)
	a.changes[decl] = changes
	return changes
}

// fillsCache reports whether the change at is one that a getter makes only now and then:
//
//	func (t *Tx) Hash() Sum { if t.sum == nil { t.sum = compute(t) }; return *t.sum }
func fillsCache(decl *ast.FuncDecl, sig *types.Signature, at ast.Node) bool {
	if sig.Recv() == nil || sig.Params().Len() > 0 || sig.Results().Len() != 1 || typekind.IsBasic(sig.Results().At(0).Type(), types.IsBoolean) {
		return false
	}
	first, ok := decl.Body.List[0].(*ast.IfStmt)
	return ok && syntax.Contains(first.Body, at.Pos()) && !syntax.EndsInReturn(first.Body.List) && !verb.MatchString(decl.Name.Name)
}

// A changeFinder calls found for each change to what outlives scope. A change
// is either made through a variable of an enclosing function, or else is what.
type changeFinder struct {
	*Analysis
	scope *ast.BlockStmt
	found func(at ast.Node, through *types.Var, what summary.Changes)
}

func (f changeFinder) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncLit:
		return false
	case *ast.SendStmt, *ast.GoStmt:
		f.found(n, nil, summary.ChangesWorld)
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			f.writesThrough(n, n.X)
		}
	case *ast.IncDecStmt:
		f.assigns(n, n.X)
	case *ast.AssignStmt:
		for _, lhs := range n.Lhs {
			f.assigns(n, lhs)
		}
	case *ast.CallExpr:
		f.calls(n)
	}
	return true
}

// assigns notes lhs = …, unless lhs is a local variable or a part of one.
func (f changeFinder) assigns(at ast.Node, lhs ast.Expr) {
	whole := lhs
	for outer := whole; outer != nil; outer = place.Whole(f.info, whole) {
		whole = outer
	}
	name, isVariable := whole.(*ast.Ident)
	v, _ := f.info.Uses[name].(*types.Var)
	if !isVariable || v != nil && isGlobal(v) {
		f.writesThrough(at, whole)
	}
}

// writesThrough notes a write to the memory that the path e leads to.
func (f changeFinder) writesThrough(at ast.Node, e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		if f.info.Selections[e] == nil {
			f.writesThrough(at, e.Sel)
		} else {
			f.writesThrough(at, e.X)
		}
	case *ast.IndexExpr:
		f.writesThrough(at, e.X)
	case *ast.SliceExpr:
		f.writesThrough(at, e.X)
	case *ast.StarExpr:
		f.writesThrough(at, e.X)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			f.assigns(at, e.X)
		}
	case *ast.Ident:
		switch v, ok := f.info.Uses[e].(*types.Var); {
		case !ok:
		case isGlobal(v):
			f.found(at, nil, summary.ChangesWorld)
		case !syntax.Contains(f.scope, v.Pos()):
			f.found(at, v, 0)
		case typekind.IsPointer(v.Type()):
			f.writesThrough(at, f.vars.OnlyValue(v)) // as in p := user.profile; p.visits++
		}
	}
}

func (f changeFinder) calls(call *ast.CallExpr) {
	var changes summary.Changes
	switch callee := typeutil.Callee(f.info, call).(type) {
	case *types.Builtin:
		if slices.Contains([]string{"clear", "close", "copy", "delete"}, callee.Name()) {
			changes = summary.ChangesParam(0)
		}
	case *types.Var:
		if lit, ok := f.vars.OnlyValue(callee).(*ast.FuncLit); ok && f.assignsCaptured(lit) {
			changes = summary.ChangesWorld
		}
	case *types.Func:
		changes = f.changesOf(callee.Origin(), call)
	}
	for _, what := range []summary.Changes{summary.ChangesWorld, summary.ChangesOutput} {
		if changes&what != 0 {
			f.found(call, nil, what)
		}
	}
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && changes&summary.ChangesParam(summary.Receiver) != 0 {
		f.writesThrough(call, sel.X)
	}
	for i, arg := range call.Args {
		if changes&summary.ChangesParam(i) != 0 {
			f.writesThrough(call, arg)
		}
	}
}

// assignsCaptured reports whether lit is like func() int { next++; return next }.
func (f changeFinder) assignsCaptured(lit *ast.FuncLit) bool {
	does := f.ofBody(lit, lit.Body)
	return does != nil && slices.ContainsFunc(does.writes.regions, func(p Region) bool { return p.root == named || p.root == entries })
}

// verb matches the names of functions that are called for their effect.
var verb = regexp.MustCompile(`^(?i:add|append|apply|cancel|chmod|close|commit|create|del|delete|do|drop|exec|flush|inc|insert|kill|` +
	`mark|mkdir|next|pop|publish|push|put|register|release|remove|rename|run|save|send|set|start|stop|store|swap|try|update|write)(\p{Lu}|$)|^(CompareAndSwap|LoadOr|LoadAnd)`)

// changesOf returns what call, of fn, plainly changes. Where there is neither
// source nor summary, as for os.Remove or an interface's method, it goes by the name.
func (f changeFinder) changesOf(fn *types.Func, call *ast.CallExpr) summary.Changes {
	recv := fn.Signature().Recv()
	if at, ok := f.builds.Declaration(fn, call.Pos()); ok {
		return f.Changes(at.Node().(*ast.FuncDecl))
	}
	known := f.pkg.Summary(fn)
	switch {
	case fn.FullName() == "errors.As":
		return summary.ChangesParam(1)
	case f.printsItself(call):
		return summary.ChangesOutput
	case (recv == nil || !types.IsInterface(recv.Type())) && fn.Pkg() != nil && f.pkg.Imported(fn.Pkg()) != nil:
		return known.Changes
	case known.Effects != 0 && known.Effects&(summary.Outside|summary.WritesArguments|summary.WritesGlobals) == 0, !verb.MatchString(fn.Name()):
		return 0
	case recv == nil && fn.Pkg().Path() == "os":
		return summary.ChangesWorld
	case recv == nil:
		return summary.ChangesParam(0)
	case isFlat(recv.Type()):
		return 0
	}
	return summary.ChangesParam(summary.Receiver)
}

var printer = regexp.MustCompile(`^(Print|Log)`)

// printsItself reports whether n is a call such as fmt.Println(x) or log.Printf(format, x).
func (a *Analysis) printsItself(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	if !ok {
		return false
	}
	fn, ok := typeutil.Callee(a.info, call).(*types.Func)
	return ok && printer.MatchString(fn.Name()) && stdlib.Prints(fn)
}
