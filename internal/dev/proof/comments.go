package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
)

// checkComments looks for each comment of a changed package in its fixed files.
// A fix may drop or reword only the comment of a declaration that it deletes or renames.
// Where a func takes over the name of a type, it must take as many lines of comment too.
func (t *tree) checkComments() {
	for _, o := range t.outcomes {
		kept, declared, funcDocs := map[string]int{}, map[string]bool{}, map[string]int{}
		for _, file := range o.Files {
			for _, c := range comments(file.New) {
				if kept[c.text]++; !c.ofType {
					funcDocs[c.owner]++
				}
			}
			for name := range declarations(parse(file.New)) {
				declared[name] = true
			}
		}
		for _, file := range o.Files {
			old, typeDocs := comments(file.Old), map[string]int{}
			for _, c := range old {
				if c.ofType {
					typeDocs[c.owner]++
				}
			}
			for _, c := range old {
				switch kept[c.text]--; {
				case kept[c.text] >= 0:
				case c.field != "" && kept[c.field+": "+c.text] > 0:
				case c.owner != "" && !declared[c.owner]:
					t.notes = append(t.notes, fmt.Sprintf("%s: went with %s: %s", file.Name, c.owner, c.text))
				case c.ofType && funcDocs[c.owner] >= typeDocs[c.owner]:
					t.notes = append(t.notes, fmt.Sprintf("%s: reworded for func %s: %s", file.Name, c.owner, c.text))
				default:
					t.blame(o, "%s: a comment is lost: %s", file.Name, c.text)
				}
			}
		}
	}
}

type comment struct {
	text   string
	owner  string // the type, function or assertion that it documents, if any
	ofType bool   // owner is a type
	field  string // the field that it documents, whose name it gains if it has to move away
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
	isType := map[string]bool{}
	for n := range ast.Preorder(file) {
		if spec, ok := n.(*ast.TypeSpec); ok {
			isType[spec.Name.Name] = true
		}
		if field, ok := n.(*ast.Field); ok && len(field.Names) > 0 {
			fields[field.Doc], fields[field.Comment] = field.Names[0].Name, field.Names[0].Name
		}
	}
	var all []comment
	for _, group := range file.Comments {
		for _, c := range group.List {
			if text := strings.Join(strings.Fields(strings.TrimPrefix(c.Text, "//")), " "); text != "" {
				all = append(all, comment{text, owners[group], isType[owners[group]], fields[group]})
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
