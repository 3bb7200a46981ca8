package edit

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/source"
)

// A Joint is one rewrite of several packages: a [Fix] for each. Its methods pass
// each edit to the fix of the package that has the position. Code and comments
// cannot move from one package to another.
type Joint struct {
	program *source.Program
	fixes   map[*source.Package]*Fix
	err     error
}

// NewJoint starts a fix to program.
func NewJoint(program *source.Program) *Joint {
	return &Joint{program: program, fixes: map[*source.Package]*Fix{}}
}

// At returns the fix of the package that holds pos.
func (j *Joint) At(pos token.Pos) *Fix {
	pkg := j.program.At(pos)
	if j.fixes[pkg] == nil {
		j.fixes[pkg] = New(pkg)
	}
	return j.fixes[pkg]
}

// Edited returns the files that the fix edits, package by package.
func (j *Joint) Edited() []*source.File {
	var files []*source.File
	for _, pkg := range j.program.Packages {
		if fix := j.fixes[pkg]; fix != nil {
			for _, p := range fix.pending {
				if file := pkg.File(p.from); !slices.Contains(files, file) {
					files = append(files, file)
				}
			}
		}
	}
	return files
}

// Fail is [Fix.Fail].
func (j *Joint) Fail(err error) {
	if j.err == nil {
		j.err = err
	}
}

// Err returns a reason for which some part of the fix has been abandoned, if any.
func (j *Joint) Err() error {
	for _, pkg := range j.program.Packages {
		if fix := j.fixes[pkg]; fix != nil {
			j.Fail(fix.Err())
		}
	}
	return j.err
}

// Replace is [Fix.Replace].
func (j *Joint) Replace(from, to token.Pos, text string) { j.At(from).Replace(from, to, text) }

// ReplaceNode is [Fix.ReplaceNode].
func (j *Joint) ReplaceNode(n ast.Node, text string) { j.At(n.Pos()).ReplaceNode(n, text) }

// Insert is [Fix.Insert].
func (j *Joint) Insert(pos token.Pos, text string) { j.At(pos).Insert(pos, text) }

// Delete is [Fix.Delete].
func (j *Joint) Delete(n ast.Node) { j.At(n.Pos()).Delete(n) }

// DropComment is [Fix.DropComment].
func (j *Joint) DropComment(group *ast.CommentGroup) {
	if group != nil && len(group.List) > 0 {
		j.At(group.Pos()).DropComment(group)
	}
}

// Name is [Fix.Name].
func (j *Joint) Name(pos token.Pos, obj types.Object) string { return j.At(pos).Name(pos, obj) }

// Type is [Fix.Type].
func (j *Joint) Type(pos token.Pos, t types.Type) string { return j.At(pos).Type(pos, t) }
