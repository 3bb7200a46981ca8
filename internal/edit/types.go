package edit

import (
	"fmt"
	"go/token"
	"go/types"
	"iter"
	"strconv"
	"strings"
)

// Type returns how code at pos writes t, importing packages if need be. The fix
// fails if t cannot be named there. An untyped type is written as its default.
func (f *Fix) Type(pos token.Pos, t types.Type) string {
	return typeWriter{f, pos}.write(types.Default(t))
}

type typeWriter struct {
	*Fix
	pos token.Pos
}

func (w typeWriter) write(t types.Type) string {
	switch t := t.(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return w.Qualify(w.pos, "unsafe", "Pointer")
		}
		if obj, ok := types.Universe.Lookup(t.Name()).(*types.TypeName); ok {
			return w.Name(w.pos, obj)
		}
	case *types.Alias:
		if obj := t.Obj(); obj.Pkg() != nil && obj.Pkg() != w.pkg.Types && !obj.Exported() {
			return w.write(t.Rhs())
		}
		return w.named(t.Obj(), t.TypeArgs())
	case *types.Named:
		return w.named(t.Obj(), t.TypeArgs())
	case *types.TypeParam:
		return w.Name(w.pos, t.Obj())
	case *types.Pointer:
		return "*" + w.write(t.Elem())
	case *types.Slice:
		return "[]" + w.write(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), w.write(t.Elem()))
	case *types.Map:
		return "map[" + w.write(t.Key()) + "]" + w.write(t.Elem())
	case *types.Chan:
		return w.channel(t)
	case *types.Signature:
		return "func" + w.signature(t)
	case *types.Struct:
		return "struct" + braces(each(t.NumFields(), func(i int) string { return w.field(t.Field(i), t.Tag(i)) }))
	case *types.Interface:
		return w.iface(t)
	}
	w.Fail(fmt.Errorf("a type cannot be written: %v", t))
	return "_"
}

func (w typeWriter) named(obj *types.TypeName, args *types.TypeList) string {
	if strings.HasPrefix(obj.Name(), "_Ctype_") {
		w.Fail(fmt.Errorf("a type cannot be written: C.%s", strings.TrimPrefix(obj.Name(), "_Ctype_")))
	}
	name := w.Name(w.pos, obj)
	if args.Len() == 0 {
		return name
	}
	return name + "[" + strings.Join(w.list(args.Types()), ", ") + "]"
}

func (w typeWriter) list(all iter.Seq[types.Type]) []string {
	var written []string
	for t := range all {
		written = append(written, w.write(t))
	}
	return written
}

func (w typeWriter) channel(t *types.Chan) string {
	elem := w.write(t.Elem())
	switch {
	case t.Dir() == types.SendOnly:
		return "chan<- " + elem
	case t.Dir() == types.RecvOnly:
		return "<-chan " + elem
	case strings.HasPrefix(elem, "<-"):
		return "chan (" + elem + ")"
	}
	return "chan " + elem
}

func (w typeWriter) signature(t *types.Signature) string {
	params := each(t.Params().Len(), func(i int) string { return w.write(t.Params().At(i).Type()) })
	if t.Variadic() {
		params[len(params)-1] = "..." + strings.TrimPrefix(params[len(params)-1], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch results := each(t.Results().Len(), func(i int) string { return w.write(t.Results().At(i).Type()) }); len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	default:
		return text + " (" + strings.Join(results, ", ") + ")"
	}
}

func (w typeWriter) field(field *types.Var, tag string) string {
	text := w.write(field.Type())
	if name := w.member(field); !field.Embedded() {
		text = name + " " + text
	}
	switch {
	case tag == "":
		return text
	case strconv.CanBackquote(tag):
		return text + " `" + tag + "`"
	}
	return text + " " + strconv.Quote(tag)
}

func (w typeWriter) iface(t *types.Interface) string {
	if t.Empty() && w.pkg.AtLeast(w.pos, "go1.18") && w.pkg.Lookup(w.pos, "any") == types.Universe.Lookup("any") {
		return "any"
	}
	members := w.list(t.EmbeddedTypes())
	for method := range t.ExplicitMethods() {
		members = append(members, w.member(method)+w.signature(method.Signature()))
	}
	return "interface" + braces(members)
}

// member returns the name of a field or method in a type literal.
func (w typeWriter) member(obj types.Object) string {
	if !obj.Exported() && obj.Pkg() != w.pkg.Types {
		w.Fail(fmt.Errorf("a name is not exported: %s", obj.Name()))
	}
	return obj.Name()
}

func each(n int, write func(int) string) []string {
	written := make([]string, n)
	for i := range written {
		written[i] = write(i)
	}
	return written
}

func braces(members []string) string {
	if len(members) == 0 {
		return "{}"
	}
	return "{ " + strings.Join(members, "; ") + " }"
}
