package comparator

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

// What a fix needs to know about the rest of its package is gathered here once, and only if one asks.

// members are the fields and methods of a package.
type members struct {
	byName   map[string][]types.Object // the name compare… that they have, or would have as helpers
	embedded map[*types.Named]bool     // by value or by pointer
}

func membersOf(c *rule.Context) *members {
	return rule.Shared(c, func(c *rule.Context) *members {
		m := &members{map[string][]types.Object{}, map[*types.Named]bool{}}
		for _, obj := range c.Info.Defs {
			if obj != nil && obj.Parent() == nil {
				m.add(obj)
			}
		}
		return m
	})
}

func (m *members) add(obj types.Object) {
	if strings.HasPrefix(obj.Name(), "compare") {
		m.byName[obj.Name()] = append(m.byName[obj.Name()], obj)
	}
	if name := threeWayName(obj.Name()); name != "" {
		m.byName[name] = append(m.byName[name], obj)
	}
	if field, ok := obj.(*types.Var); ok && field.Embedded() {
		if named, ok := typekind.Pointee(field.Type()).(*types.Named); ok {
			m.embedded[named.Origin()] = true
		}
	}
}

// claims are the names that the fixes of a package may declare.
type claims struct {
	functions map[string]int // how many helpers and sorters would give a function this name
	variables map[string]int // how many sorters have a field of this name
}

func claimsOf(c *rule.Context) *claims {
	return rule.Shared(c, func(c *rule.Context) *claims {
		all := &claims{map[string]int{}, map[string]int{}}
		for _, name := range c.Types.Scope().Names() {
			switch obj := c.Types.Scope().Lookup(name).(type) {
			case *types.Func:
				all.functions[threeWayName(name)]++
			case *types.TypeName:
				if named, ok := obj.Type().(*types.Named); ok && hasSortMethods(named) {
					all.functions["compare"+capitalised(name)]++
					all.addFields(named)
				}
			}
		}
		return all
	})
}

func (all *claims) addFields(sorter *types.Named) {
	if record, ok := sorter.Underlying().(*types.Struct); ok {
		for field := range record.Fields() {
			all.variables[field.Name()]++
		}
	}
}

// A mention is a comment that has the name of a possible helper.
type mention struct {
	group     *ast.CommentGroup
	directive bool
}

type mentions map[string][]mention

var word = regexp.MustCompile(`[\pL\pN_]+`)

func mentionsOf(c *rule.Context) mentions {
	return *rule.Shared(c, func(c *rule.Context) *mentions {
		all := mentions{}
		for _, file := range c.Files {
			for _, group := range file.Syntax.Comments {
				all.add(group)
			}
		}
		return &all
	})
}

func (all mentions) add(group *ast.CommentGroup) {
	for _, comment := range group.List {
		if !mayNameAnOrdering(comment.Text) {
			continue
		}
		directive := strings.HasPrefix(comment.Text, "//go:") || strings.HasPrefix(comment.Text, "//export ")
		for _, name := range word.FindAllString(comment.Text, -1) {
			all[name] = append(all[name], mention{group, directive})
		}
	}
}

// sortArguments are the operands of sort.Sort and its kin, by the type that they have or point to.
type sortArguments map[types.Type][]inspector.Cursor

func sortArgumentsOf(c *rule.Context) sortArguments {
	return *rule.Shared(c, func(c *rule.Context) *sortArguments {
		all := sortArguments{}
		if i := slices.IndexFunc(c.Types.Imports(), func(pkg *types.Package) bool { return pkg.Path() == "sort" }); i >= 0 {
			for _, name := range []string{"Sort", "Stable", "IsSorted", "Reverse"} {
				all.add(c, c.Types.Imports()[i].Scope().Lookup(name))
			}
		}
		return &all
	})
}

func (all sortArguments) add(c *rule.Context, fn types.Object) {
	if fn == nil {
		return // A host may load only what the package uses.
	}
	for _, use := range c.Uses(fn) {
		if call, ok := flow.CallOf(flow.Reference(c.Info, use)); ok {
			arg := call.ChildAt(edge.CallExpr_Args, 0)
			t := typekind.Pointee(c.Info.TypeOf(arg.Node().(ast.Expr)))
			all[t] = append(all[t], arg)
		}
	}
}
