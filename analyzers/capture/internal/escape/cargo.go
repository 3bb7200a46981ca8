package escape

import (
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/proof/place"
)

// A cargo says where the followed value lies within another. Pointers and
// interfaces on the way are left out.
type cargo struct {
	path    string // each part ends in a slash; empty for the value itself
	wrapped bool   // the value is a callee's closure that uses the original
}

const (
	element  = "[]" // of an array, slice or map
	maxParts = 6
)

func result(i int) string { return "#" + strconv.Itoa(i) }

func (c cargo) tooDeep() bool { return strings.Count(c.path, "/") > maxParts }

func (c cargo) inField() bool { return strings.ReplaceAll(c.path, element+"/", "") != "" }

// within returns the cargo of a value whose given part has the cargo c.
func (c cargo) within(part string) cargo {
	c.path = part + "/" + c.path
	return c
}

// at returns the cargo of the given part, if the value is there.
func (c cargo) at(part string) (cargo, bool) {
	path, ok := strings.CutPrefix(c.path, part+"/")
	return cargo{path, c.wrapped}, ok
}

func (c cargo) withinSteps(steps []place.Step) cargo {
	for _, step := range slices.Backward(steps) {
		if step.Kind != place.Deref {
			c = c.within(partOf(step))
		}
	}
	return c
}

func (c cargo) atSteps(steps []place.Step) (cargo, bool) {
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
