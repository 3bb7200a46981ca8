// Package exports describes what the importers of a package can see of it, in a
// form that moving, commenting or adding unexported declarations does not change.
package exports

import (
	"bytes"
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A Depth says how closely an importer looks.
type Depth int

const (
	// API is what decides whether an importer compiles.
	API Depth = iota
	// Layout adds unexported fields and methods, which an analyzer can see too.
	Layout
)

// Of describes the exported declarations of pkg and every type of its own that
// they lead to. It also returns the other packages whose types they mention.
func Of(pkg *types.Package, depth Depth) (description []byte, mentioned []*types.Package) {
	return OfSome(pkg, depth, pkg.Scope().Names())
}

// OfSome is like [Of], for an importer that uses only the given names.
func OfSome(pkg *types.Package, depth Depth, names []string) (description []byte, mentioned []*types.Package) {
	w := &writer{pkg: pkg, depth: depth, seen: map[*types.TypeName]bool{}}
	fmt.Fprintln(&w.out, "package", pkg.Name())
	for _, name := range names {
		if obj := pkg.Scope().Lookup(name); obj != nil && obj.Exported() {
			fmt.Fprintf(&w.out, "%T %s ", obj, name)
			if constant, ok := obj.(*types.Const); ok {
				w.out.WriteString(constant.Val().ExactString())
			}
			w.write(obj.Type())
			w.out.WriteByte('\n')
		}
	}
	for i := 0; i < len(w.queue); i++ {
		w.declare(w.queue[i])
	}
	return w.out.Bytes(), w.mentioned
}

type writer struct {
	pkg       *types.Package
	depth     Depth
	out       bytes.Buffer
	seen      map[*types.TypeName]bool
	queue     []*types.Named // the package's own types, still to be described
	mentioned []*types.Package
}

func (w *writer) declare(t *types.Named) {
	fmt.Fprintf(&w.out, "type %s comparable=%t", t.Obj().Name(), types.Comparable(t))
	w.typeParams(t.TypeParams())
	w.write(t.Underlying())
	for _, method := range slices.SortedFunc(t.Methods(), func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) }) {
		if method.Exported() || w.depth == Layout {
			_, pointer := method.Signature().Recv().Type().(*types.Pointer)
			fmt.Fprintf(&w.out, "\n\t%s pointer=%t", method.Name(), pointer)
			w.write(method.Type())
		}
	}
	w.out.WriteByte('\n')
}

func (w *writer) write(t types.Type) {
	w.out.WriteByte('(')
	defer w.out.WriteByte(')')
	switch t := t.(type) {
	case *types.Alias:
		w.name(t.Obj())
		w.typeParams(t.TypeParams())
		w.write(t.Rhs())
	case *types.Named:
		w.name(t.Obj())
		if t.Obj().Pkg() == w.pkg && !w.seen[t.Obj()] {
			w.seen[t.Obj()] = true
			w.queue = append(w.queue, t.Origin())
		}
		for arg := range t.TypeArgs().Types() {
			w.write(arg)
		}
	case *types.Signature:
		fmt.Fprint(&w.out, "func variadic=", t.Variadic())
		w.typeParams(t.TypeParams())
		w.write(t.Params())
		w.write(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			if w.depth == Layout {
				w.out.WriteString(v.Name())
			}
			w.write(v.Type())
		}
	case *types.Struct:
		w.fields(t)
	case *types.Interface:
		w.methods(t)
	case *types.Union:
		for term := range t.Terms() {
			fmt.Fprint(&w.out, "tilde=", term.Tilde())
			w.write(term.Type())
		}
	default:
		w.simple(t)
	}
}

func (w *writer) simple(t types.Type) {
	switch t := t.(type) {
	case *types.Pointer:
		w.out.WriteString("*")
	case *types.Slice:
		w.out.WriteString("[]")
	case *types.Array:
		fmt.Fprintf(&w.out, "[%d]", t.Len())
	case *types.Chan:
		fmt.Fprint(&w.out, "chan", t.Dir())
	case *types.Map:
		w.out.WriteString("map")
		w.write(t.Key())
	default:
		w.out.WriteString(t.String())
	}
	if container, ok := t.(interface{ Elem() types.Type }); ok {
		w.write(container.Elem())
	}
}

func (w *writer) name(obj *types.TypeName) {
	if pkg := obj.Pkg(); pkg != nil && pkg != w.pkg {
		w.out.WriteString(pkg.Path() + ".")
		if !slices.Contains(w.mentioned, pkg) {
			w.mentioned = append(w.mentioned, pkg)
		}
	}
	w.out.WriteString(obj.Name())
}

func (w *writer) typeParams(list *types.TypeParamList) {
	for param := range list.TypeParams() {
		w.out.WriteString(param.String())
		w.write(param.Constraint())
	}
}

func (w *writer) fields(t *types.Struct) {
	w.out.WriteString("struct")
	for i := range t.NumFields() {
		if field := t.Field(i); field.Exported() || field.Embedded() || w.depth == Layout {
			fmt.Fprintf(&w.out, " %s embedded=%t %q", field.Name(), field.Embedded(), t.Tag(i))
			w.write(field.Type())
		}
	}
}

func (w *writer) methods(t *types.Interface) {
	w.out.WriteString("interface")
	for embedded := range t.EmbeddedTypes() {
		w.write(embedded)
	}
	for method := range t.ExplicitMethods() {
		w.out.WriteString(" " + method.Name())
		if method.Exported() || w.depth == Layout {
			w.write(method.Type())
		}
	}
}
