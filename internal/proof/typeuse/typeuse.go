// Package typeuse answers, from types alone, whether any code could tell the
// values of an interface from funcs that have the same method.
//
// It follows no value. Each package contributes [Facts]: which types hold which,
// and which types have values that it compares, asserts or lets become an any.
// Given
//
//	type Bus struct{ listeners []Listener } // in one package
//	fmt.Println(bus)                        // in another
//
// the first says that Bus holds Listener, and the second that a Bus is printed.
// A [Graph] joins the two, and concludes that a Listener may be printed.
//
// A conversion to an interface with methods makes that interface one more holder,
// and a type argument makes the type parameter one. Code that contributes no facts
// is trusted not to reflect on a value that it is given as an interface with methods.
package typeuse

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A Name identifies a type in any package's facts, as "net/http.Handler". That of a
// type parameter is "path.Generic#0".
type Name string

// NameOf returns the name of a declared type.
func NameOf(obj types.Object) Name {
	switch {
	case obj.Pkg() == nil:
		return Name(obj.Name())
	case obj.Parent() != nil && obj.Parent() != obj.Pkg().Scope():
		return Name(obj.Pkg().Path() + ".local " + obj.Name())
	}
	return Name(obj.Pkg().Path() + "." + obj.Name())
}

// InterfaceName returns the name of an interface type. One that has none goes by its methods.
func InterfaceName(t types.Type) Name {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return NameOf(named.Obj())
	}
	return Name("interface{" + strings.Join(methodNames(t), ";") + "}")
}

func methodNames(iface types.Type) (names []string) {
	for method := range iface.Underlying().(*types.Interface).Methods() {
		names = append(names, method.Name())
	}
	return names
}

func parameterName(generic types.Object, nth int) Name {
	return Name(fmt.Sprintf("%s#%d", NameOf(generic), nth))
}

// Package returns the import path of the package that declares the type.
func (n Name) Package() string { return string(n[:max(0, strings.LastIndexByte(string(n), '.'))]) }

// Short returns the name without its package.
func (n Name) Short() string { return string(n[strings.LastIndexByte(string(n), '.')+1:]) }

// A Hold says how closely one value holds another. Each allows all that the ones before it do.
type Hold uint8

// The kinds of [Hold].
const (
	Returned   Hold = iota + 1 // by a method or func field, which a template may call
	Referenced                 // behind a pointer, slice or map, where printers and reflect.DeepEqual go
	Inline                     // in the holder's own memory, which == compares
	Itself
)

// An Edge says that a value of Outer may hold a value of Inner.
type Edge struct {
	Inner, Outer Name
	Hold         Hold
	// Converted means that Outer is an interface, to which Inner or a pointer to it is converted.
	Converted bool `json:",omitempty"`
}

// A Kind is a way in which code may notice a dynamic type.
type Kind uint8

// The kinds of [Notice], from the most telling.
const (
	Compared     Kind = iota // by ==, a switch or a map key
	Measured                 // by package unsafe
	Asserted                 // to be Notice.Target
	Printed                  // or marshalled or deeply compared, by a function that calls no method by name
	Named                    // asked only for its type, as by %T
	Erased                   // converted to an empty interface, for code that may do anything
	Boxed                    // converted to an interface with methods, whose values anyone may compare
	Instantiated             // given for the type parameter Notice.Target
)

// needs is the least hold through which each kind of notice reaches a value.
var needs = [...]Hold{
	Compared: Inline, Measured: Inline, Asserted: Itself, Printed: Referenced, Named: Itself,
	Erased: Returned, Boxed: Inline, Instantiated: Referenced,
}

// A Notice is a place where code does something with a value that holds an Of.
type Notice struct {
	Of      Name
	Hold    Hold
	Kind    Kind
	Target  Name     `json:",omitempty"`
	Methods []string `json:",omitempty"` // of Target, if it is an interface
	How     string   // completes "it is ...", as in "passed to fmt.Printf"
	Where   string   // file.go:12

	// In is the package that has the place. A [Graph] fills it in.
	In string `json:",omitempty"`
}

// Facts are what the code of one package, or else its tests, do with types.
type Facts struct {
	Path    string
	Test    bool     `json:",omitempty"`
	Edges   []Edge   `json:",omitempty"`
	Notices []Notice `json:",omitempty"`
	// Mentions are the other packages' types with one method, or with Less, that occur in the types of its expressions.
	Mentions []Name `json:",omitempty"`
	// Published are the types that other modules cannot name, but reach through this package's API.
	Published []Name `json:",omitempty"`
}

// Involves reports whether the package mentions the type, or converts a value to it.
func (f *Facts) Involves(name Name) bool {
	return slices.Contains(f.Mentions, name) || slices.ContainsFunc(f.Edges, func(e Edge) bool { return e.Outer == name })
}
