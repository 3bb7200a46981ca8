package ruletest

import (
	"bytes"
	"cmp"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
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
