// Package throwaway finds the types that only carry one method, and the
// interfaces that they implement, and proves that a func can stand for them.
//
// Every mention of a type must be a site that makes a value, a guard such as
// var _ I = T{}, or the result of a constructor. Every value must end in a
// conversion to a one-method interface or in a selection of the method, perhaps by
// way of one variable. From a conversion on, the questions are about the interface's
// type, and package typeuse answers them.
package throwaway

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

// A Survey is what is known of the types of the packages in view. The rules ask
// about each other's types, so every answer is kept.
type Survey struct {
	*source.Program
	Context *rule.Context

	examined map[*types.TypeName]examination
	calls    map[inspector.Cursor][]ast.Node // by statement

	// The rest cover the whole program, and are nil until they are needed.
	byMethod map[string][]*types.Named
	quoted   map[string]bool
	nilable  map[*types.TypeName]bool
	graph    *typeuse.Graph // of one package

	comparableAPI map[*types.TypeName]string // for an interface, a public name whose comparable type holds it
}

// An examination is a throwaway type, or the reason that a type is none.
type examination struct {
	value *Type
	err   error
}

// For returns the Survey of c's program.
func For(c *rule.Context) *Survey {
	return rule.Shared(c, func(c *rule.Context) *Survey {
		return &Survey{Program: c.Program, Context: c, examined: map[*types.TypeName]examination{}, calls: map[inspector.Cursor][]ast.Node{}}
	})
}

// Vars answers about the variables of the package that holds pos.
func (s *Survey) Vars(pos token.Pos) *place.Index { return place.For(s.At(pos)) }

// Effects answers about the code of the package that holds pos.
func (s *Survey) Effects(pos token.Pos) *effect.Analysis { return effect.For(s.At(pos)) }

// Importable reports whether another package can name obj, which the program declares.
func (s *Survey) Importable(obj types.Object) bool { return s.At(obj.Pos()).Importable(obj) }

// Editable reports whether pos lies in a file that is neither generated nor excluded.
func (s *Survey) Editable(pos token.Pos) bool { return s.Context.UnitAt(pos).Editable(pos) }

// Together reports whether two positions lie in one package.
func (s *Survey) Together(a, b token.Pos) bool { return s.At(a).File(b) != nil }

// DeclaredType returns the package-level type that the spec at defines, or nil.
func DeclaredType(info *types.Info, at inspector.Cursor) *types.Named {
	spec := at.Node().(*ast.TypeSpec)
	obj := info.Defs[spec.Name]
	if spec.Assign.IsValid() || obj == nil || obj.Parent() != obj.Pkg().Scope() {
		return nil
	}
	return obj.Type().(*types.Named)
}

// OneMethodType returns the type that the spec at defines if it declares one method
// and is a struct, a func, or a plain value such as an int.
func OneMethodType(info *types.Info, at inspector.Cursor) *types.Named {
	named := DeclaredType(info, at)
	if named == nil || named.NumMethods() != 1 {
		return nil
	}
	if _, isStruct := at.Node().(*ast.TypeSpec).Type.(*ast.StructType); isStruct {
		return named
	}
	if _, isStruct := named.Underlying().(*types.Struct); isStruct || typekind.IsPointerMethod(named.Method(0)) || named.TypeParams().Len() > 0 && !IsFunc(named) {
		return nil
	}
	return named
}

// OneMethodTypes returns the types that may be throwaways, by the name of their method.
func (s *Survey) OneMethodTypes() map[string][]*types.Named {
	if s.byMethod == nil {
		s.byMethod = map[string][]*types.Named{}
		for _, pkg := range s.Packages {
			for at := range pkg.Inspector.Root().Preorder((*ast.TypeSpec)(nil)) {
				if named := OneMethodType(s.Info, at); named != nil {
					s.byMethod[named.Method(0).Name()] = append(s.byMethod[named.Method(0).Name()], named)
				}
			}
		}
	}
	return s.byMethod
}

// Where names the place of n for a message.
func (s *Survey) Where(n ast.Node) string { return s.Context.Where(n) }

// TypeString names t for a message.
func (s *Survey) TypeString(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == s.Context.Types {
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
