// Package throwaway finds the types that only carry one method, and the
// interfaces that only they implement, and proves that a func can stand for them.
//
// Every mention of a type must be a site that makes a value, a guard such as
// var _ I = T{}, or the result of a constructor. Every value must end in a
// conversion to a one-method interface or in a selection of the method, perhaps by
// way of one variable. From a conversion on, package flow says what could tell the
// value from a func.
package throwaway

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/rule"
)

// A Survey is what is known of the types of a package. The rules ask about each
// other's types, so every answer is kept.
type Survey struct {
	*rule.Context
	Flows   *flow.Analysis
	Vars    *flow.Variables
	Effects *effect.Analysis

	examined map[*types.TypeName]examination
	calls    map[inspector.Cursor][]ast.Node // by statement

	// The rest cover the whole package, and are nil until they are needed.
	byMethod map[string][]*types.Named
	quoted   map[string]bool
	pinned   map[*types.TypeName]error
	nilable  map[*types.TypeName]bool
}

// An examination is a throwaway type, or the reason that a type is none.
type examination struct {
	value *Type
	err   error
}

// For returns the Survey of c's package.
func For(c *rule.Context) *Survey {
	return rule.Shared(c, func(c *rule.Context) *Survey {
		return &Survey{
			Context:  c,
			Flows:    flow.For(c),
			Vars:     flow.VariablesOf(c),
			Effects:  effect.For(c),
			examined: map[*types.TypeName]examination{},
			calls:    map[inspector.Cursor][]ast.Node{},
		}
	})
}

// DeclaredType returns the package-level type that the spec at defines, or nil.
func DeclaredType(c *rule.Context, at inspector.Cursor) *types.Named {
	spec := at.Node().(*ast.TypeSpec)
	obj := c.Info.Defs[spec.Name]
	if spec.Assign.IsValid() || obj == nil || obj.Parent() != c.Types.Scope() {
		return nil
	}
	return obj.Type().(*types.Named)
}

// ErrImportable is the reason for which a library's exported types stay.
var ErrImportable = errors.New("importers can see the type: it is exported")

// OneMethodStruct returns the type that the spec at defines if it is a struct that declares one method.
func OneMethodStruct(c *rule.Context, at inspector.Cursor) *types.Named {
	if _, ok := at.Node().(*ast.TypeSpec).Type.(*ast.StructType); ok {
		if named := DeclaredType(c, at); named != nil && named.NumMethods() == 1 {
			return named
		}
	}
	return nil
}

// oneMethodType is like [OneMethodStruct], but also accepts what else may implement
// an interface that becomes a func type: a func, or a plain value such as an int.
func oneMethodType(c *rule.Context, at inspector.Cursor) *types.Named {
	named := DeclaredType(c, at)
	if named == nil || named.NumMethods() != 1 {
		return nil
	}
	if _, isStruct := named.Underlying().(*types.Struct); isStruct {
		return OneMethodStruct(c, at)
	}
	if flow.HasPointerReceiver(named.Method(0)) || named.TypeParams().Len() > 0 && !IsFunc(named) {
		return nil
	}
	return named
}

// OneMethodTypes returns the types that may be throwaways, by the name of their method.
func (s *Survey) OneMethodTypes() map[string][]*types.Named {
	if s.byMethod == nil {
		s.byMethod = map[string][]*types.Named{}
		for at := range s.Inspector.Root().Preorder((*ast.TypeSpec)(nil)) {
			if named := oneMethodType(s.Context, at); named != nil {
				s.byMethod[named.Method(0).Name()] = append(s.byMethod[named.Method(0).Name()], named)
			}
		}
	}
	return s.byMethod
}

// Where names the place of n for a message.
func (s *Survey) Where(n ast.Node) string {
	return fmt.Sprintf("%s:%d", filepath.Base(s.File(n.Pos()).Name), s.Line(n.Pos()))
}

// TypeString names t for a message.
func (s *Survey) TypeString(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == s.Types {
			return ""
		}
		return pkg.Name()
	})
}

// IsFunc reports whether t is a func type.
func IsFunc(t types.Type) bool {
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

// Within reports whether inner is a part of outer.
func Within(inner, outer ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}
