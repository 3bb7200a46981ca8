package load

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"os"
	"reflect"
	"slices"

	"golang.org/x/tools/go/packages"
)

func importsC(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

// useCgo prepares conf for files as the user wrote them, if any imports "C", and
// returns the declarations that cgo generates for them.
//
// Checking cgo's translations instead, as the compiler does, would leave fixes
// with no file to edit.
func (p *Package) useCgo(conf *types.Config, files []*ast.File) ([]*ast.File, error) {
	if !slices.ContainsFunc(files, importsC) {
		return nil, nil
	}
	conf.FakeImportC = true // Should a step fail, C's names cause no errors of their own.
	name, err := p.Plain().cgo()
	if err != nil {
		return nil, err
	}
	generated, err := parser.ParseFile(p.graph.Fset, name, nil, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	// go/types resolves C.name to cgo's declaration in a mode that has no exported switch.
	mode := reflect.ValueOf(conf).Elem().FieldByName("go115UsesCgo")
	if mode.Kind() != reflect.Bool {
		return nil, errors.New("the Go that built funclint cannot type-check cgo files as they are written")
	}
	*(*bool)(mode.Addr().UnsafePointer()), conf.FakeImportC = true, false
	return []*ast.File{generated}, nil
}

// cgoTypes has the go command run cgo, and returns the name of its file of declarations.
func (p *Package) cgoTypes() (string, error) {
	patterns := []string{p.Path}
	if p.Path == adHoc {
		patterns = p.Files
	}
	found, err := p.graph.compiled(patterns)
	if err != nil {
		return "", err
	}
	for _, l := range found {
		if l.Error != nil {
			return "", p.graph.lister.fault(l)
		}
		for _, name := range l.paths(l.CompiledGoFiles) {
			if slices.Contains(p.Files, name) {
				continue
			}
			if content, err := os.ReadFile(name); err == nil && bytes.Contains(content, []byte("\nfunc _Cgo_ptr(")) {
				return name, nil
			}
		}
	}
	return "", fmt.Errorf("cgo failed on %s; `go build` in its folder shows why", p.Path)
}

// compiled returns the packages of patterns with the files that the compiler gets.
func (g *Graph) compiled(patterns []string) ([]*listed, error) {
	if !g.driven {
		return g.lister.list([]string{"-compiled", "-json=Dir,Error,CompiledGoFiles"}, patterns)
	}
	found, err := g.askDriver(packages.NeedCompiledGoFiles, patterns)
	return slices.DeleteFunc(found, func(l *listed) bool { return l.DepOnly }), err
}
