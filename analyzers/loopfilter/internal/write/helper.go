package write

import (
	"errors"
	"fmt"
	"go/types"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
)

// ForBuilder returns a writer for the helper that does job and, with nothing
// to add, leaves b as the loop does. If none does, it names that risk.
func ForBuilder(f *loop.Lifted, b *loop.Building, job helper.Job) (w *Writer, risk string, err error) {
	found, err := f.Helpers(job, b.Item)
	if err != nil {
		return nil, "", err
	}
	opening, want := f.Opening(b), helper.NonNil
	if opening == loop.Absent {
		want = helper.Nil
	}
	if opening == loop.Sized || opening == loop.Reserved {
		// Only a helper that makes its result can give it room.
		if found = slices.DeleteFunc(found, func(h *helper.Func) bool { return h.Empty == helper.Nil }); len(found) == 0 {
			return nil, "", errors.New("the call would not preallocate the result: " + match.Short(b.Expr))
		}
	}
	switch exact := slices.IndexFunc(found, func(h *helper.Func) bool { return h.Empty == want }); {
	case exact == 0 || f.NilUnseen(b.Target):
		return writerFor(f, found[0]), "", nil
	case exact > 0:
		return writerFor(f, found[exact]), "", nil
	case opening == loop.Absent:
		return writerFor(f, found[0]), fmt.Sprintf("with nothing to add, %s may be empty rather than nil", match.Short(b.Expr)), nil
	}
	return nil, "", errors.New("with nothing to add, the call would give nil: " + match.Short(b.Expr))
}

// JoinRisks names two risks of one fix, either of which may be "".
func JoinRisks(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", and " + second
}

// ForHelper returns a writer for the plainest function that does job.
func ForHelper(f *loop.Lifted, job helper.Job, value types.Type) (*Writer, error) {
	found, err := f.Helpers(job, value)
	if err != nil {
		return nil, err
	}
	return writerFor(f, found[0]), nil
}

func writerFor(f *loop.Lifted, h *helper.Func) *Writer {
	w := New(f, [...]parameters{helper.NoIndex: PassElement, helper.IndexFirst: PassEntry, helper.IndexLast: passElementAndIndex}[h.Index])
	w.Helper = h
	return w
}

// Pipe writes a call of the writer's helper on the source.
func (w *Writer) Pipe(result types.Type, funcs ...Closure) Call {
	pipeline := w.Pipeline()
	name := pipeline.Name + "." + w.Helper.Name
	if !w.awaitsInit() {
		name = w.Fix.QualifyIn(w.Stmt.Pos(), pipeline.Path, pipeline.Name, w.Helper.Name)
	}
	return NewCall(name, result, []string{w.Collection()}, funcs...)
}

// awaitsInit reports whether the writer's helper is one that the module does not have yet.
func (w *Writer) awaitsInit() bool { return w.Helper != nil && w.Settings.Pipeline == "" }
