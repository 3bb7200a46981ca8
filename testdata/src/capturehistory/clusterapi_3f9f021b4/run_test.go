//go:build driver

package model

import (
	"slices"
	"testing"

	"example.com/ext/clusterapi_3f9f021b4/logr"
	"example.com/ext/clusterapi_3f9f021b4/predicate"
)

type checker struct {
	t     *testing.T
	pairs []any
}

func (c checker) WithValues(pairs ...any) logr.Logger {
	return checker{c.t, slices.Concat(c.pairs, pairs)}
}

func (c checker) Info(msg string) {
	if len(c.pairs) != 6 {
		c.t.Errorf("%s: want three fields, got %v", msg, c.pairs)
	}
}

func TestRun(t *testing.T) {
	filter := createdAndPaid(checker{t: t})
	filter.Create(predicate.Event{Object: &parcel{"a", true}})
	filter.Create(predicate.Event{Object: &parcel{"b", false}})
}
