// Package ginkgo stands in for a framework that runs nested specs one by one.
package ginkgo

import (
	"slices"
	"testing"
)

type group struct {
	parent        *group
	before, after []func()
}

type spec struct {
	in   *group
	body func()
}

var (
	open  = &group{}
	specs []spec
)

func Describe(text string, body func()) bool {
	open = &group{parent: open}
	body()
	open = open.parent
	return true
}

func Context(text string, body func()) bool { return Describe(text, body) }

func BeforeEach(body func()) { open.before = append(open.before, body) }

func AfterEach(body func()) { open.after = append(open.after, body) }

func It(text string, body func()) { specs = append(specs, spec{open, body}) }

func GinkgoRecover() {
	if r := recover(); r != nil {
		panic(r)
	}
}

func RunSpecs(t *testing.T, text string) {
	for _, s := range specs {
		steps := []func(){s.body}
		for g := s.in; g != nil; g = g.parent {
			steps = slices.Concat(g.before, steps, g.after)
		}
		for _, step := range steps {
			step()
		}
	}
}
