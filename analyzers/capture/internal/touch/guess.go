package touch

import (
	"go/types"

	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/summary"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// guessTouches says what a method that cannot be seen does to its receiver: one
// that is named for a change writes a collection that has no lock.
func guessTouches(method *types.Func) []summary.Touch {
	sig := method.Signature()
	if !order.SoundsChanging(method.Name()) || sig.Recv() == nil {
		return nil
	}
	mayReturnCopy := sig.Results().Len() > 0 && types.Identical(sig.Results().At(0).Type(), sig.Recv().Type())
	if mayReturnCopy && method.Name() != "Insert" {
		return nil
	}
	if _, isMap := sig.Recv().Type().Underlying().(*types.Map); isMap {
		return []summary.Touch{{Path: []place.Step{{Kind: place.Deref}, {Kind: place.Entry}}, Mode: summary.Write}}
	}
	hasIndex := sig.Params().Len() > 0 && typekind.IsBasic(sig.Params().At(0).Type(), types.IsInteger)
	if pointer, ok := sig.Recv().Type().(*types.Pointer); ok && !hasIndex {
		if collects, plain := shape(pointer.Elem(), maxSteps); collects && plain {
			return writesReferent
		}
	}
	return nil
}

// shape reports whether a t holds a slice or a map, and whether it is plain: it
// has no lock, and no way to other code or data that could have one.
func shape(t types.Type, depth int) (collects, plain bool) {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		if name := named.Obj().Pkg().Name(); name == "sync" || name == "atomic" {
			return false, false
		}
	}
	if depth == 0 {
		return false, false
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return false, t.Kind() != types.UnsafePointer
	case *types.Map:
		return true, true
	case *types.Slice:
		_, plain = shape(t.Elem(), depth-1) // there may be a lock for each part
		return true, plain || types.IsInterface(t.Elem())
	case *types.Array:
		return shape(t.Elem(), depth)
	case *types.Struct:
		for field := range t.Fields() {
			inner, ok := shape(field.Type(), depth-1)
			if !ok {
				return false, false
			}
			collects = collects || inner
		}
		return collects, true
	}
	return false, false
}
