package escape

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// An accessPath says where the followed value lies within another. Pointers and
// interfaces on the way are left out.
type accessPath struct {
	path    string // each part ends in a slash; empty for the value itself
	wrapped bool   // the value is a callee's closure that uses the original
}

const (
	element  = "[]" // of an array, slice or map
	maxParts = 6
)

func result(i int) string { return "#" + strconv.Itoa(i) }

func (c accessPath) tooDeep() bool { return strings.Count(c.path, "/") > maxParts }

func (c accessPath) inField() bool { return strings.ReplaceAll(c.path, element+"/", "") != "" }

// within returns the access path of a value whose given part has the access path c.
func (c accessPath) within(part string) accessPath {
	c.path = part + "/" + c.path
	return c
}

// at returns the access path of the given part, if the value is there.
func (c accessPath) at(part string) (accessPath, bool) {
	path, ok := strings.CutPrefix(c.path, part+"/")
	return accessPath{path, c.wrapped}, ok
}

func (c accessPath) withinSteps(steps []place.Step) accessPath {
	for _, step := range slices.Backward(steps) {
		if step.Kind != place.Deref {
			c = c.within(partOf(step))
		}
	}
	return c
}

func (c accessPath) atSteps(steps []place.Step) (accessPath, bool) {
	ok := true
	for _, step := range steps {
		if ok && step.Kind != place.Deref {
			c, ok = c.at(partOf(step))
		}
	}
	return c, ok
}

func partOf(step place.Step) string {
	if step.Kind == place.Field {
		return step.Name
	}
	return element
}

// isFuncIn reports whether c is the whole of a func of type t, or a field of t that is one.
func (c accessPath) isFuncIn(t types.Type) bool {
	for name := range strings.FieldsFuncSeq(c.path, func(r rune) bool { return r == '/' }) {
		record, ok := typekind.Pointee(t).Underlying().(*types.Struct)
		if !ok {
			return false
		}
		for field := range record.Fields() {
			if field.Name() == name {
				t = field.Type()
			}
		}
	}
	_, ok := t.Underlying().(*types.Signature)
	return ok
}
