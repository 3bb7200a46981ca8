package ruletest

import (
	"bytes"
	"cmp"
	"errors"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/source"
)

// editsByFile returns the edits of d's fix under the names of their files.
func editsByFile(fset *token.FileSet, d analysis.Diagnostic) map[string][]edit.Edit {
	edits := map[string][]edit.Edit{}
	for _, e := range fixesOf(d) {
		file := fset.File(e.Pos)
		edits[file.Name()] = append(edits[file.Name()], edit.Edit{Start: file.Offset(e.Pos), End: file.Offset(e.End), Text: string(e.NewText)})
	}
	return edits
}

// mergeFixes returns the files as one round of an x/tools driver leaves them.
func mergeFixes(results []*analysistest.Result) map[string][]byte {
	merged := map[string][]edit.Edit{}
	for _, result := range results {
		for _, d := range result.Diagnostics {
			for name, edits := range editsByFile(result.Pass.Fset, d) {
				for _, e := range edits {
					if !slices.Contains(merged[name], e) {
						merged[name] = append(merged[name], e)
					}
				}
			}
		}
	}
	fixed := map[string][]byte{}
	for name, edits := range merged {
		slices.SortStableFunc(edits, func(a, b edit.Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
		disjoint := edits[:1]
		for _, e := range edits[1:] {
			if e.Start >= disjoint[len(disjoint)-1].End {
				disjoint = append(disjoint, e)
			}
		}
		if content, err := os.ReadFile(name); err == nil {
			fixed[name] = dropUnusedImports(edit.Apply(content, disjoint))
		}
	}
	return fixed
}

// checkEachFixAlone type-checks the package after each single fix, as an editor applies it.
func checkEachFixAlone(t *testing.T, results []*analysistest.Result) {
	t.Helper()
	for _, result := range results {
		pass := result.Pass
		for _, d := range result.Diagnostics {
			edits := editsByFile(pass.Fset, d)
			if len(edits) == 0 {
				continue
			}
			fset := token.NewFileSet()
			var files []*ast.File
			for _, file := range pass.Files {
				name := pass.Fset.File(file.FileStart).Name()
				content, err := os.ReadFile(name)
				must(t, err)
				fixed, err := parser.ParseFile(fset, name, edit.Apply(content, edits[name]), parser.ParseComments)
				if err != nil {
					t.Errorf("%s: the fix alone does not parse: %v", pass.Fset.Position(d.Pos), err)
				}
				files = append(files, fixed)
			}
			conf := types.Config{Importer: importer{pass.Pkg}, GoVersion: pass.Pkg.GoVersion(), Error: func(err error) {
				if !strings.Contains(err.Error(), errNotLoaded.Error()) {
					t.Errorf("%s: the fix alone does not compile: %v", pass.Fset.Position(d.Pos), err)
				}
			}}
			_, _ = conf.Check(pass.Pkg.Path(), fset, files, nil) // conf.Error has had the errors.
		}
	}
}

var errNotLoaded = errors.New("not among the package's dependencies")

// An importer finds the dependencies of a package.
type importer struct{ pkg *types.Package }

func (i importer) Import(path string) (*types.Package, error) {
	queue := slices.Clone(i.pkg.Imports())
	for n := 0; n < len(queue); n++ {
		if queue[n].Path() == path {
			return queue[n], nil
		}
		for _, next := range queue[n].Imports() {
			if !slices.Contains(queue, next) {
				queue = append(queue, next)
			}
		}
	}
	return nil, errNotLoaded
}

// dropUnusedImports does what the x/tools drivers do once they have merged fixes.
func dropUnusedImports(content []byte) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", content, parser.ParseComments)
	if err != nil {
		return content
	}
	for _, spec := range slices.Clone(file.Imports) {
		if path := source.ImportPath(spec); spec.Name == nil && path != "C" && !astutil.UsesImport(file, path) && strings.HasSuffix(path, source.GuessName(path)) {
			astutil.DeleteImport(fset, file, path)
		}
	}
	var out bytes.Buffer
	if err := format.Node(&out, fset, file); err != nil {
		return content
	}
	return out.Bytes()
}
