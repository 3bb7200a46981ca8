package flow

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/stdlib"
)

// printsNothingOf reports whether fn prints the argument at, which holds the value,
// without looking inside: as its type, as an address, or by its own String or Error.
func (s step) printsNothingOf(at ast.Node, slot Slot, fn *types.Func, h hold) bool {
	call := slot.At.Node().(*ast.CallExpr)
	i := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return arg == at })
	if h.direct || i < 0 || call.Ellipsis.IsValid() || !isEmptyInterface(slot.Type) || !stdlib.Prints(fn) {
		return false
	}
	typ, verb := s.pkg.Info.TypeOf(call.Args[i]), "v"
	if _, several := typ.(*types.Tuple); several || types.IsInterface(typ) || hasMethod(typ, "Format") {
		return false
	}
	if strings.HasSuffix(fn.Name(), "f") {
		verb = nthVerb(s.pkg.Info.Types[call.Args[slot.Index-1]].Value, i-slot.Index)
	}
	switch _, isPointer := typ.Underlying().(*types.Pointer); verb {
	case "T":
		return true
	case "p":
		return isPointer
	case "v", "+v", "s", "q":
		return describesItself(typ, "Error") || describesItself(typ, "String")
	}
	return false
}

func hasMethod(typ types.Type, name string) bool {
	return types.NewMethodSet(typ).Lookup(nil, name) != nil
}

// describesItself reports whether typ has a method "name() string" of its own, rather than from a field.
func describesItself(typ types.Type, name string) bool {
	method := types.NewMethodSet(typ).Lookup(nil, name)
	if method == nil || len(method.Index()) > 1 {
		return false
	}
	sig := method.Type().(*types.Signature)
	return sig.Params().Len() == 0 && sig.Results().Len() == 1 && types.Identical(sig.Results().At(0).Type(), types.Typ[types.String])
}

// nthVerb returns the flags and verb with which a constant format prints its nth
// operand, as in "+v". It returns "" if the format does not take its operands in turn.
func nthVerb(format constant.Value, n int) string {
	if format == nil || format.Kind() != constant.String {
		return ""
	}
	var verbs []string
	for _, rest, ok := strings.Cut(constant.StringVal(format), "%"); ok; _, rest, ok = strings.Cut(rest, "%") {
		end := len(rest) - len(strings.TrimLeft(rest, "+-# .0123456789"))
		if end == len(rest) || rest[end] == '*' || rest[end] == '[' {
			return ""
		}
		if rest[end] != '%' {
			verbs = append(verbs, rest[:end+1])
		}
		rest = rest[end+1:]
	}
	if n >= len(verbs) {
		return ""
	}
	return verbs[n]
}
