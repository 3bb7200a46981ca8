// Package subject works out which loop, type, closure or variable a user means by a line.
package subject

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
)

// A Subject is the code that a question about a line is about.
type Subject struct {
	// Silence says why no rule has anything to say of it.
	Silence string
	// Function is the first line of the function that has it, if any.
	Function int

	line        int      // where a finding about it would start
	first, last int      // of the function
	variables   []string // on the line
}

// At returns the subject of a line of file.
func At(fset *token.FileSet, file *ast.File, line int) Subject {
	s := Subject{Silence: "there is no loop, type, closure or variable on this line; ask about the line where one starts"}
	lineOf := func(pos token.Pos) int { return fset.PositionFor(pos, false).Line }
	starts := false // the subject starts on the line, and so is not to be replaced by one within it
	choose := func(n ast.Node, silence string) {
		if !starts {
			s.line, s.Silence, starts = lineOf(n.Pos()), silence, lineOf(n.Pos()) == line
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		if n == nil || lineOf(n.Pos()) > line || lineOf(n.End()) < line {
			return false
		}
		switch n := n.(type) {
		case *ast.TypeSpec:
			choose(n, ofType(n))
		case *ast.FuncDecl:
			s.Function, s.first, s.last = lineOf(n.Pos()), lineOf(n.Pos()), lineOf(n.End())
			if spec := receiverOf(file, n); spec != nil && s.first == line {
				choose(spec, ofType(spec))
			}
		case *ast.ForStmt, *ast.RangeStmt:
			choose(n, ofLoop)
		case *ast.FuncLit:
			choose(n, ofClosure)
		case *ast.Ident:
			if n.Obj != nil && n.Obj.Kind == ast.Var && !slices.Contains(s.variables, n.Name) {
				s.variables = append(s.variables, n.Name)
			}
		}
		return true
	})
	if s.line == 0 && len(s.variables) > 0 {
		s.Silence = fmt.Sprintf("no closure shares %s in a way that could go wrong; nothing is to be done", strings.Join(s.variables, " or "))
	}
	return s
}

const (
	ofLoop = "this loop does more than, or something other than, the one job of a function that funclint knows, such as to filter, map, search or sum; " +
		"nothing is to be done, and `funclint explain loopfilter` lists the loops that it rewrites"
	ofClosure = "this closure does more than pass its arguments on, and shares no variable in a way that could go wrong; nothing is to be done"
)

func ofType(spec *ast.TypeSpec) string {
	if _, ok := spec.Type.(*ast.InterfaceType); ok {
		return spec.Name.Name + " does not declare exactly one method of its own, so no func type can stand for it; nothing is to be done"
	}
	return spec.Name.Name + " is not a package-level struct with exactly one method, nor a type that exists only to be sorted; nothing is to be done"
}

// receiverOf returns the declaration of the type that has the method decl, if file has it.
func receiverOf(file *ast.File, decl *ast.FuncDecl) (found *ast.TypeSpec) {
	if decl.Recv == nil {
		return nil
	}
	for n := range ast.Preorder(decl.Recv.List[0].Type) {
		if name, ok := n.(*ast.Ident); ok && found == nil && file.Scope.Lookup(name.Name) != nil {
			found, _ = file.Scope.Lookup(name.Name).Decl.(*ast.TypeSpec)
		}
	}
	return found
}

// Is reports whether f, which lies in the same file, starts where the subject does.
func (s Subject) Is(f finding.Finding) bool { return f.Start.Line == s.line }

// IsAbout reports whether f, which lies in the same file, is about sharing a variable of the line within its function.
func (s Subject) IsAbout(f finding.Finding) bool {
	return f.Hazard && s.first <= f.Start.Line && f.Start.Line <= s.last && len(s.variables) > 0 &&
		regexp.MustCompile(`(^|[^\pL\pN_])(`+strings.Join(s.variables, "|")+`)($|[^\pL\pN_])`).MatchString(f.Message)
}
