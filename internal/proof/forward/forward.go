// Package forward replaces a closure that only forwards its arguments by the
// function, method value or method expression that it calls:
//
//	func(r rune) bool { return unicode.IsSpace(r) }   unicode.IsSpace
//	func(w string) bool { return s.has(w) }           s.has
//	func(a *account) bool { return a.active() }       (*account).active
//
// The closure need not exist yet, so a fix can ask before it writes one.
package forward

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
)

// A Closure is a function whose whole body is one call, as [flow.OnlyCall] finds it.
type Closure struct {
	// Signature is the closure's type. Its parameters are the variables that
	// Call refers to: for a closure made from a loop, the loop's.
	Signature *types.Signature
	Call      *ast.CallExpr
	// At is where the closure is made, and so where the func value would be bound.
	At token.Pos
	// OnlyCalled means that what receives the closure only calls it: it is not
	// deferred, started as a goroutine or tested for nil.
	OnlyCalled bool
	// ToUnnamed means that it is passed for a parameter whose func type has no name, and so takes one of any name.
	ToUnnamed bool
	// Argument, if not nil, is an expression such as s[i] that the only parameter stands for.
	Argument ast.Expr
}

// Forwards reports whether the call passes on the closure's parameters, all of
// them and in order, the first perhaps as the receiver.
func (c Closure) Forwards(info *types.Info) bool {
	operands := c.Call.Args
	if receiver := c.receiverParameter(info); receiver != nil {
		operands = append([]ast.Expr{receiver}, operands...)
	}
	standsFor := c.Argument != nil && len(c.Call.Args) == 1 && c.Call.Args[0] == c.Argument && !c.Call.Ellipsis.IsValid()
	return (standsFor || flow.PassesOn(info, c.Signature, c.Call, operands)) && info.Types[c.Call.Fun].IsValue()
}

// A Form is a way to write a func value.
type Form int

// The kinds of [Form].
const (
	Function         Form = iota // f or pkg.F, perhaps a variable
	MethodValue                  // x.m
	MethodExpression             // T.m
)

// Form returns the form of the func value that a forwarding closure calls.
func (c Closure) Form(info *types.Info) Form {
	if c.receiverParameter(info) != nil {
		return MethodExpression
	}
	if sel, ok := ast.Unparen(c.Call.Fun).(*ast.SelectorExpr); ok && info.Selections[sel] != nil && info.Selections[sel].Kind() == types.MethodVal {
		return MethodValue
	}
	return Function
}

// receiverParameter returns the operand of the called method if it is the closure's first parameter.
func (c Closure) receiverParameter(info *types.Info) ast.Expr {
	sel, ok := ast.Unparen(c.Call.Fun).(*ast.SelectorExpr)
	if !ok || c.Signature.Params().Len() != len(c.Call.Args)+1 || !flow.IsVariable(info, sel.X, c.Signature.Params().At(0)) {
		return nil
	}
	if selection := info.Selections[sel]; selection == nil || selection.Kind() != types.MethodVal {
		return nil
	}
	return sel.X
}

// SameType reports whether the func value that a forwarding closure calls has
// the closure's type, apart from any name that the type has.
func (c Closure) SameType(info *types.Info) bool {
	callee, ok := info.TypeOf(c.Call.Fun).Underlying().(*types.Signature)
	if !ok {
		return false
	}
	if c.receiverParameter(info) != nil {
		params := slices.Insert(slices.Collect(callee.Params().Variables()), 0, c.Signature.Params().At(0))
		callee = types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), callee.Results(), callee.Variadic())
	}
	return types.Identical(callee, c.Signature)
}

// A Prover answers for one package, and remembers what it has worked out.
type Prover struct {
	pkg      *source.Package
	vars     *place.Index
	depths   map[inspector.Cursor]int
	indirect *indirectCalls
	called   map[*types.Var]bool
}

// For returns the Prover of pkg.
func For(pkg source.Holder) *Prover {
	return source.Shared(pkg, func(pkg *source.Package) *Prover {
		return &Prover{pkg: pkg, vars: place.For(pkg), called: map[*types.Var]bool{}}
	})
}

// ErrTypesDiffer means that a closure adapts one func type to another.
var ErrTypesDiffer = errors.New("the types differ")

// Value returns the func value that can stand for c, or says why there is none.
func (p *Prover) Value(c Closure) (Value, error) {
	info := p.pkg.Info
	if !c.Forwards(info) {
		return Value{}, errors.New("it does more than forward its arguments")
	}
	if !c.SameType(info) || !c.ToUnnamed && !types.Identical(info.TypeOf(c.Call.Fun), info.TypeOf(c.Call.Fun).Underlying()) {
		return Value{}, fmt.Errorf("%w: %s does not have the closure's type, so the closure is needed", ErrTypesDiffer, types.ExprString(c.Call.Fun))
	}
	if builds.For(p.pkg).TypeVaries(c.Call.Fun) {
		return Value{}, fmt.Errorf("the types may differ in another build: the type of %s depends on GOOS, GOARCH or a tag, so keep the closure", types.ExprString(c.Call.Fun))
	}
	if err := p.bindsAlike(c); err != nil {
		return Value{}, err
	}
	if err := p.needsNoFrame(c); err != nil {
		return Value{}, fmt.Errorf("%w; keep the closure, since the call may behave differently without it", err)
	}
	return valueOf(info, c), nil
}
