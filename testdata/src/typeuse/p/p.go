// Package p has an interface for each way in which code may notice what one holds.
package p

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"
)

type called interface{ do() } // want `^unnoticed \(`

func calledUse(v called) { v.do(); _ = v == nil; _ = []called{v} }

type compared interface{ do() } // want `^compared: compared is compared \(`

func comparedUse(v, w compared) bool { return v == w }

type switched interface{ do() } // want `^compared: switched is compared by a switch \(`

func switchedUse(v switched) {
	switch v {
	case v:
	}
}

type keyed interface{ do() } // want `^compared: keyed is used as a map key \(`

var _ map[struct{ v [1]keyed }]bool

type searched interface{ do() } // want `^compared: searched is compared by Index \(`

func searchedUse(v searched) int { return slices.Index([]searched{v}, v) }

type inField interface{ do() } // want `^compared: inFieldHolder is compared \(`

type inFieldHolder struct{ v inField }

func inFieldUse(a, b *inFieldHolder) bool { return *a == *b }

type behindPointer interface{ do() } // want `^unnoticed \(`

type behindPointerHolder struct{ v behindPointer }

func behindPointerUse(a, b *behindPointerHolder) bool { return a == b }

type asserted interface{ do() } // want `^asserted: asserted is asserted to be error \(`

func assertedUse(v asserted) { _ = v.(error) }

type printed interface{ do() } // want `^printed: printedHolder is passed to fmt.Println \(`

type printedHolder struct{ all map[string][]printed }

func printedUse(h *printedHolder) { fmt.Println(h) }

type returned interface{ do() } // want `^erased: returnedHolder is converted to any \(`

type returnedHolder struct{}

func (returnedHolder) Get() returned { return nil }

func returnedUse() any { return returnedHolder{} }

type returnedToPrinter interface{ do() } // want `^unnoticed \(`

type returnedToPrinterHolder struct{}

func (returnedToPrinterHolder) Get() returnedToPrinter { return nil }

func returnedToPrinterUse() { fmt.Println(returnedToPrinterHolder{}) }

type inAnother interface{ do() } // want `^printed: inAnotherOuter is passed to fmt.Println \(`

type inAnotherHolder struct{ v inAnother }

type inAnotherOuter interface{ j() }

func (*inAnotherHolder) j() {}

func inAnotherUse(h *inAnotherHolder) { fmt.Println(inAnotherOuter(h)) }

type boxed interface{ do() } // want `^boxed: boxedHolder is converted to error \(`

type boxedHolder struct{ v boxed }

func (boxedHolder) Error() string { return "" }

func boxedUse() error { return boxedHolder{} }

type ownGeneric interface{ do() } // want `^unnoticed \(`

func ownGenericUse[T any](v T) T { return v }

var _ = ownGenericUse[ownGeneric]

type boxingGeneric interface{ do() } // want `^erased: boxingGenericHolder#0 is converted to any \(`

type boxingGenericHolder[T any] struct{ v T }

func (h boxingGenericHolder[E]) isNil() bool { return any(h.v) == nil }

var _ boxingGenericHolder[boxingGeneric]

type assertingGeneric interface{ do() } // want `^erased: assertingGenericUse#0 is what another value is asserted to be \(`

func assertingGenericUse[T any](v any) { _ = v.(T) }

var _ = assertingGenericUse[assertingGeneric]

type foreignGeneric interface{ do() } // want `^instantiated: foreignGeneric is handled by the generic TypeFor \(`

var _ = reflect.TypeFor[foreignGeneric]

type plainGeneric interface{ do() } // want `^unnoticed \(`

var _ = slices.Clone[[]plainGeneric]

type ranged interface{ do() } // want `^erased: ranged is assigned by a range loop \(`

func rangedUse(all []ranged) (v any) {
	for _, v = range all {
	}
	return v
}

type severalResults interface{ do() } // want `^erased: severalResults is converted to any \(`

func severalResultsUse() (severalResults, int) { return nil, 0 }

func severalResultsTake() (any, any) { return severalResultsUse() }

type measured interface{ do() } // want `^measured: measuredHolder is measured by unsafe.Sizeof \(`

type measuredHolder struct{ v measured }

const _ = unsafe.Sizeof(measuredHolder{})

type inTypeOnly interface{ do() } // want `^unnoticed \(`

type typeOnlyHolder struct{ v inTypeOnly }

func typeOnlyUse(h typeOnlyHolder) { fmt.Printf("%5d%% of %T\n", 1, h) }

type typeShown interface{ do() } // want `^named: typeShown is passed to fmt.Printf \(`

func typeShownUse(v typeShown) { fmt.Printf("%T\n", v) }

type besideType interface{ do() } // want `^printed: besideHolder is passed to fmt.Printf \(`

type besideHolder struct{ v besideType }

func besideUse(h besideHolder) { fmt.Printf("%%T %v %T\n", h, h) }
