package singlemethod

import (
	"fmt"
	"go/ast"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/rewrite"
	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/rule"
)

var funcTypeRule = &rule.Rule{
	Name:    "func-type",
	Summary: "a one-method interface that nobody imports, and whose implementations are all throwaway, becomes a func type",
	Why: "An interface with one method is a func type that makes each implementation declare a type of its own. " +
		"With a func type, any function or closure will do.",
	Before: `type criterion interface{ test(age int) bool }

type atLeast struct{ min int }

func (a atLeast) test(age int) bool { return age >= a.min }

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c.test(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, atLeast{votingAge})
}`,
	After: `type criterion func(age int) bool

func count(ages []int, c criterion) (n int) {
	for _, age := range ages {
		if c(age) {
			n++
		}
	}
	return n
}

func voters(ages []int, votingAge int) int {
	return count(ages, func(age int) bool { return age >= votingAge })
}`,
	Fix: rule.SafeOrUnsafeFix,
	Safety: "Safe if no value of the interface is printed, marshalled or handed to unknown code. The fix is unsafe " +
		"if one may be, or if a value that may be nil has its method bound, deferred or started as a goroutine: " +
		"a nil func fails later than a nil interface does.",
	Nodes: typeSpecs,
	Check: useFuncType,
}

func useFuncType(c *rule.Context, at inspector.Cursor) {
	spec := at.Node().(*ast.TypeSpec)
	if !throwaway.DeclaresOneMethod(spec) {
		return
	}
	named := throwaway.DeclaredType(c, at)
	if named == nil {
		return
	}
	if c.Importable(named.Obj()) {
		c.Decline(spec.Name, throwaway.ErrImportable)
		return
	}
	s := rewrite.For(c)
	if p, err := s.FuncType(named); err != nil {
		c.Decline(spec.Name, err)
	} else {
		report(s, spec.Name, p, fmt.Sprintf("%s has one method and only throwaway implementations (%s); use a func type", spec.Name.Name, listNames(p.Throwaways)))
	}
}
