package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/funclint/funclint/internal/engine/driver"
	"github.com/funclint/funclint/internal/report/finding"
)

// checkAlone type-checks each fix by itself.
func (t *tree) checkAlone() {
	log.Print("type-checking each fix alone")
	var mu sync.Mutex
	var checks errgroup.Group
	checks.SetLimit(runtime.GOMAXPROCS(0))
	for i, o := range t.outcomes {
		target := t.graph.Targets[i]
		fixable := slices.DeleteFunc(slices.Clone(o.Before.Findings), func(f finding.Finding) bool { return !f.HasFix() })
		t.alone += len(fixable)
		checks.Go(func() error {
			defer target.Release()
			for _, f := range fixable {
				if err := driver.CheckAlone(target, f); err != nil {
					mu.Lock()
					t.faults = append(t.faults, fault{[]string{f.Rule}, fmt.Sprintf("%s:%d: the fix alone does not compile: %v", f.File, f.Start.Line, err)})
					mu.Unlock()
				}
			}
			return nil
		})
	}
	_ = checks.Wait() // Failures are faults, not errors.
}

// checkComments looks for each comment of a changed package in its fixed files.
// A fix may drop or reword only the comment of a declaration that it deletes or renames.
func (t *tree) checkComments() {
	for _, o := range t.outcomes {
		kept, declared := map[string]int{}, map[string]bool{}
		for _, file := range o.Files {
			for _, c := range comments(file.New) {
				kept[c.text]++
			}
			for name := range declarations(parse(file.New)) {
				declared[name] = true
			}
		}
		for _, file := range o.Files {
			for _, c := range comments(file.Old) {
				switch kept[c.text]--; {
				case kept[c.text] >= 0:
				case c.field != "" && kept[c.field+": "+c.text] > 0:
				case c.owner != "" && !declared[c.owner]:
					t.notes = append(t.notes, fmt.Sprintf("%s: went with %s: %s", file.Name, c.owner, c.text))
				default:
					t.blame(o, "%s: a comment is lost: %s", file.Name, c.text)
				}
			}
		}
	}
}

type comment struct {
	text  string
	owner string // the type, function or assertion that it documents, if any
	field string // the field that it documents, whose name it gains if it has to move away
}

func parse(content []byte) *ast.File {
	file, _ := parser.ParseFile(token.NewFileSet(), "", content, parser.ParseComments) // It has type-checked.
	return file
}

func comments(content []byte) []comment {
	file := parse(content)
	owners := map[*ast.CommentGroup]string{}
	for name, doc := range declarations(file) {
		owners[doc] = name
	}
	fields := map[*ast.CommentGroup]string{}
	for n := range ast.Preorder(file) {
		if field, ok := n.(*ast.Field); ok && len(field.Names) > 0 {
			fields[field.Doc], fields[field.Comment] = field.Names[0].Name, field.Names[0].Name
		}
	}
	var all []comment
	for _, group := range file.Comments {
		for _, c := range group.List {
			if text := strings.Join(strings.Fields(strings.TrimPrefix(c.Text, "//")), " "); text != "" {
				all = append(all, comment{text, owners[group], fields[group]})
			}
		}
	}
	return all
}

// declarations returns the doc comment, or nil, of each type, function and assertion like `var _ I = T{}`.
func declarations(file *ast.File) map[string]*ast.CommentGroup {
	docs := map[string]*ast.CommentGroup{}
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.FuncDecl:
			name := n.Name.Name
			if n.Recv != nil {
				name = types.ExprString(n.Recv.List[0].Type) + "." + name
			}
			docs[name] = n.Doc
		case *ast.GenDecl:
			for _, spec := range n.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					docs[spec.Name.Name] = cmp.Or(spec.Doc, n.Doc)
					addInterfaceMethods(docs, spec)
				case *ast.ValueSpec:
					if spec.Names[0].Name == "_" && len(spec.Values) == 1 {
						docs["_ = "+types.ExprString(spec.Values[0])] = cmp.Or(spec.Doc, spec.Comment, n.Doc)
					}
				}
			}
		}
	}
	return docs
}

func addInterfaceMethods(docs map[string]*ast.CommentGroup, spec *ast.TypeSpec) {
	if iface, ok := spec.Type.(*ast.InterfaceType); ok {
		for _, method := range iface.Methods.List {
			for _, name := range method.Names {
				docs[spec.Name.Name+"."+name.Name] = method.Doc
			}
		}
	}
}
