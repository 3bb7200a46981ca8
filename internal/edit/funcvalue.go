package edit

import (
	"go/token"
	"strings"

	"github.com/funclint/funclint/internal/proof/forward"
)

// FuncValue returns how code at dest writes v. If inferred, the type of v is fixed
// by its surroundings, as that of an argument is when the other arguments settle
// the parameter's type; a generic function then needs no type arguments.
func (f *Fix) FuncValue(dest token.Pos, v forward.Value, inferred bool) string {
	if v.Receiver != nil {
		receiver := f.Type(dest, v.Receiver)
		if strings.HasPrefix(receiver, "*") {
			receiver = "(" + receiver + ")"
		}
		return receiver + "." + v.Method
	}
	text := f.MoveNode(v.Func, dest, nil)
	if len(v.TypeArgs) == 0 || inferred && v.Inferable {
		return text
	}
	return text + "[" + strings.Join(each(len(v.TypeArgs), func(i int) string { return f.Type(dest, v.TypeArgs[i]) }), ", ") + "]"
}
