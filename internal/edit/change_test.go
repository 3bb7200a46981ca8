package edit

import (
	"slices"
	"strings"
	"testing"

	"github.com/funclint/funclint/internal/proof/source"
)

// FuzzPlan merges changes of two edits each, which every three bytes of the input describe.
func FuzzPlan(f *testing.F) {
	for _, seed := range []string{"", "\x00\x02a\x05\x00b", "\x01\x00a\x05\x01b\x01\x00c\x09\x01d", "\x01\x03a\x09\x01b\x01\x03a\x0c\x01c", "\x01\x03a\x09\x01b\x02\x00c\x0c\x01d"} {
		f.Add([]byte(seed))
	}
	const content = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	f.Fuzz(func(t *testing.T, data []byte) {
		file := &source.File{}
		var plan Plan
		var want []Edit
		for ; len(data) >= 6; data = data[6:] {
			var edits []Edit
			for d := range slices.Chunk(data[:6], 3) {
				start := int(d[0]) % 32
				edits = append(edits, Edit{start, start + int(d[1])%4, strings.Repeat(string(rune('a'+d[2]%26)), int(d[2])%3)})
			}
			if edits[0].End >= edits[1].Start {
				continue // Finish never makes such a change.
			}
			fits := !slices.ContainsFunc(edits, func(e Edit) bool {
				return slices.ContainsFunc(want, func(w Edit) bool {
					touch, inserts := e.Start <= w.End && w.Start <= e.End, e.Start == e.End || w.Start == w.End
					return e != w && (e.Start < w.End && w.Start < e.End || touch && inserts)
				})
			})
			if added := plan.Add(Change{{File: file, Edits: edits}}); added != fits {
				t.Fatalf("adding %v to %v: got %t", edits, want, added)
			}
			if fits {
				want = slices.Compact(slices.SortedFunc(slices.Values(append(want, edits...)), compareEdits))
			}
		}
		if len(want) == 0 {
			return
		}
		backwards := content
		for _, e := range slices.Backward(want) {
			backwards = backwards[:e.Start] + e.Text + backwards[e.End:]
		}
		if got := string(Apply([]byte(content), plan.files[file].Edits)); got != backwards {
			t.Fatalf("got %s, want %s", got, backwards)
		}
	})
}
