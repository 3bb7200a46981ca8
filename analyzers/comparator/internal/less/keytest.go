package less

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/sign"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// A test compares a key of one element with the same key of the other: x op y.
type test struct {
	x, y ast.Expr
	op   token.Token
	// family tells apart orders of one key. It is empty for the order of <.
	family string
	// threeWay is the user's own call, or the variable that holds its result,
	// if the test is of the form f(x, y) < 0.
	threeWay ast.Expr
	// lawful means that f(y, x) is known to have the opposite sign to f(x, y).
	lawful bool
	// signs means that f returns only -1, 0 or +1.
	signs bool
}

const (
	bytesFamily = "bytes"
	timeFamily  = "time"
	netipFamily = "netip"
	floatFamily = "cmp.Compare" // floats with NaN first
)

// isNamed reports whether a variable holds the result of the three-way comparison.
func (t test) isNamed() bool {
	_, ok := t.threeWay.(*ast.Ident)
	return ok
}

// test parses e as a test.
func (l *Func) test(e ast.Expr) (test, bool) {
	e = ast.Unparen(e)
	if t, ok := l.callTest(e); ok {
		return t, true
	}
	binary, ok := e.(*ast.BinaryExpr)
	if !ok || !isComparison(binary.Op) || !l.mirrors(binary.X, binary.Y) || !isOrdered(l.Info.TypeOf(binary.X)) {
		return test{}, false
	}
	return test{x: binary.X, y: binary.Y, op: binary.Op, lawful: true}, true
}

// callTest parses the tests that call a function: x.Before(y), f(x, y) < 0.
func (l *Func) callTest(e ast.Expr) (t test, ok bool) {
	switch e := e.(type) {
	case *ast.CallExpr:
		t, ok = l.predicate(e)
	case *ast.BinaryExpr:
		t, ok = l.signTest(e.X, e.Op, e.Y)
		if !ok {
			t, ok = l.signTest(e.Y, syntax.Converse(e.Op), e.X)
		}
	}
	return t, ok
}

func (l *Func) predicate(call *ast.CallExpr) (test, bool) {
	t := test{lawful: true}
	switch l.calleeName(call) {
	case "(time.Time).Before":
		t.op, t.family = token.LSS, timeFamily
	case "(time.Time).After":
		t.op, t.family = token.GTR, timeFamily
	case "(time.Time).Equal":
		t.op, t.family = token.EQL, timeFamily
	case "(net/netip.Addr).Less":
		t.op, t.family = token.LSS, netipFamily
	case "bytes.Equal":
		t.op, t.family = token.EQL, bytesFamily
	case "cmp.Less":
		if t.op = token.LSS; MayBeFloat(l.Info.TypeOf(call.Args[0])) {
			t.family = floatFamily
		}
	default:
		return t, false
	}
	operands := l.operands(call)
	if len(operands) != 2 || !l.mirrors(operands[0], operands[1]) {
		return t, false
	}
	t.x, t.y = operands[0], operands[1]
	return t, true
}

// signTest parses "result op bound", where result comes from a three-way comparison.
func (l *Func) signTest(result ast.Expr, op token.Token, bound ast.Expr) (test, bool) {
	value := l.Info.Types[bound].Value
	if value == nil || value.Kind() != constant.Int || !isComparison(op) || builds.For(l).ValueVaries(bound) {
		return test{}, false
	}
	t := test{op: op, threeWay: ast.Unparen(result)}
	call, ok := l.callOf(t.threeWay)
	if !ok || !l.Info.Types[call.Fun].IsValue() {
		return t, false
	}
	operands := slices.DeleteFunc(l.operands(call), l.isSymmetric)
	if len(operands) != 2 || !l.mirrors(operands[0], operands[1]) {
		return t, false
	}
	t.x, t.y = operands[0], operands[1]
	t.family, t.lawful = l.familyOf(call, t)
	t.signs = sign.Is(l, call)
	n, _ := constant.Int64Val(value)
	switch {
	case n == 0:
		return t, true
	case n == -1 && (op == token.EQL || op == token.LEQ):
		t.op = token.LSS
	case n == 1 && (op == token.EQL || op == token.GEQ):
		t.op = token.GTR
	default:
		return t, false
	}
	if op == token.EQL && !t.signs {
		l.assumed = "the order differs if " + l.calleeText(t) + " returns anything but -1, 0 or 1"
	}
	return t, true
}

func (l *Func) calleeText(t test) string {
	call, _ := l.callOf(t.threeWay)
	if fn := typeutil.Callee(l.Info, call); fn != nil {
		return fn.Name()
	}
	return "the comparison"
}

// callOf returns the call that e is, or whose result the variable e holds.
func (l *Func) callOf(e ast.Expr) (*ast.CallExpr, bool) {
	if l.Info.TypeOf(e) != types.Typ[types.Int] {
		return nil, false
	}
	if v, ok := l.values[VariableOf(l.Info, e)]; ok {
		e = v.expr
	}
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return call, ok && l.Info.TypeOf(call) == types.Typ[types.Int] && !l.Info.Types[call.Fun].IsType()
}

func (l *Func) familyOf(call *ast.CallExpr, t test) (family string, lawful bool) {
	switch name := l.calleeName(call); name {
	case "strings.Compare":
		return "", true
	case "cmp.Compare":
		if MayBeFloat(l.Info.TypeOf(t.x)) {
			return floatFamily, true
		}
		return "", true
	case "bytes.Compare":
		return bytesFamily, true
	case "(time.Time).Compare":
		return timeFamily, true
	case "(net/netip.Addr).Compare":
		return netipFamily, true
	case "slices.Compare", "(*math/big.Int).Cmp", "(*math/big.Rat).Cmp", "(*math/big.Float).Cmp", "go/version.Compare",
		"(net/netip.AddrPort).Compare", "(net/netip.Prefix).Compare":
		return name, true
	}
	family = string(l.shape(call.Fun))
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && sel.X == t.x {
		family = "." + sel.Sel.Name
	}
	for _, e := range l.operands(call) {
		if family += ","; e != t.x && e != t.y {
			family += string(l.shape(e))
		}
	}
	return family, false
}

func (l *Func) calleeName(call *ast.CallExpr) string {
	if fn := typeutil.StaticCallee(l.Info, call); fn != nil {
		return fn.FullName()
	}
	return ""
}

// operands returns the receiver of call, if it has one, and its arguments.
func (l *Func) operands(call *ast.CallExpr) []ast.Expr {
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && l.Info.Selections[sel] != nil {
		return append([]ast.Expr{sel.X}, call.Args...)
	}
	return slices.Clone(call.Args)
}

func isComparison(op token.Token) bool { return op.Precedence() == token.EQL.Precedence() }

// holds reports whether x op y is true when comparing x with y gives sign.
func holds(op token.Token, sign int) bool {
	return constant.Compare(constant.MakeInt64(int64(sign)), op, constant.MakeInt64(0))
}
