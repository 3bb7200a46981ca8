package loopfilter

import (
	"errors"
	"fmt"
	"slices"

	"github.com/funclint/funclint/internal/proof/helper"
)

// builderWriter returns a writer for the helper that does job and, with nothing
// to add, leaves b as the loop does. If none does, it names that risk.
func (f *lifted) builderWriter(b *building, job helper.Job) (w *writer, risk string, err error) {
	found, err := f.helpers(job, b.item)
	if err != nil {
		return nil, "", err
	}
	opening, want := f.opening(b), helper.NonNil
	if opening == absent {
		want = helper.Nil
	}
	if opening == sized || opening == reserved {
		// Only a helper that makes its result can give it room.
		if found = slices.DeleteFunc(found, func(h *helper.Func) bool { return h.Empty == helper.Nil }); len(found) == 0 {
			return nil, "", errors.New("the call would not preallocate the result: " + short(b.expr))
		}
	}
	switch exact := slices.IndexFunc(found, func(h *helper.Func) bool { return h.Empty == want }); {
	case exact == 0 || f.nilUnseen(b.target):
		return f.writerFor(found[0]), "", nil
	case exact > 0:
		return f.writerFor(found[exact]), "", nil
	case opening == absent:
		return f.writerFor(found[0]), fmt.Sprintf("with nothing to add, %s may be empty rather than nil", short(b.expr)), nil
	}
	return nil, "", errors.New("with nothing to add, the call would give nil: " + short(b.expr))
}

func joinRisks(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", and " + second
}
