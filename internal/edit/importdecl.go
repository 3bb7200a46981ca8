package edit

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/funclint/funclint/internal/proof/source"
)

// An importWriter edits the import declarations of a file, keeping standard
// packages in a group before the others, as goimports does.
type importWriter struct {
	pkg    *source.Package
	file   *source.File
	remove []*ast.ImportSpec
	edits  []Edit
}

func (w *importWriter) edit(from, to token.Pos, text string) {
	w.edits = append(w.edits, Edit{w.file.Offset(from), w.file.Offset(to), WithLineEndsOf(w.file.Content(), text)})
}

func (w *importWriter) removes(spec ast.Spec) bool {
	return slices.Contains(w.remove, spec.(*ast.ImportSpec))
}

// canHost reports whether decl is laid out so that lines can be added to it.
func (w *importWriter) canHost(decl *ast.GenDecl) bool {
	if !decl.Lparen.IsValid() && w.removes(decl.Specs[0]) && w.isCommented(decl) {
		return false // Its comments would seem to be about the new import.
	}
	return len(decl.Specs) > 0 && !slices.ContainsFunc(decl.Specs, func(spec ast.Spec) bool {
		return source.ImportPath(spec.(*ast.ImportSpec)) == "C" || !endsLine(w.file, spec.End()) ||
			decl.Lparen.IsValid() && !w.file.StartsLine(spec.Pos())
	})
}

// removeFrom deletes the orphaned imports of decl, to which nothing is added.
func (w *importWriter) removeFrom(decl *ast.GenDecl) {
	emptied := len(decl.Specs) > 0 && !slices.ContainsFunc(decl.Specs, func(s ast.Spec) bool { return !w.removes(s) })
	if emptied && w.isCommented(decl) {
		w.leaveComments(decl)
		return
	}
	if emptied {
		// Starting at the keyword makes this conflict, for the x/tools drivers,
		// with another fix's edit that turns the declaration into a block.
		end := decl.End()
		if w.file.Text(end, w.file.LineEnd(end)) == "" {
			end = w.file.NextLine(end)
			end += token.Pos(blankLineAt(w.file.Content(), w.file.Offset(end)))
		}
		w.edit(decl.Pos(), end, "")
		return
	}
	w.edits = append(w.edits, closeGaps(w.file.Content(), w.deletions(decl))...)
}

// deletions deletes the orphaned specs of decl. What their comments say stays, apart from the other imports.
func (w *importWriter) deletions(decl *ast.GenDecl) []Edit {
	var all FileChange
	for _, spec := range decl.Specs {
		if !w.removes(spec) {
			continue
		}
		from, to, text := spec.Pos(), spec.End(), ""
		if w.file.StartsLine(from) && endsLine(w.file, to) && (w.hasOwnDoc(decl, spec) || w.file.Text(to, w.file.LineEnd(to)) != "") {
			if from, to = w.file.LineStart(from), w.file.NextLine(to); w.hasOwnDoc(decl, spec) {
				from = w.file.LineStart(docOf(spec).Pos())
			}
			if text = w.prose(from, to, "\t"); text != "" && w.goesOn(to) {
				text += "\n"
			}
		} else if rest := w.file.Text(to, w.file.LineEnd(to)); rest == "" && w.file.StartsLine(from) {
			from, to = w.file.LineStart(from), w.file.NextLine(to)
		} else {
			to += token.Pos(len(rest) - len(strings.TrimLeft(rest, "; \t")))
		}
		_ = all.append(Edit{w.file.Offset(from), w.file.Offset(to), WithLineEndsOf(w.file.Content(), text)}) // Specs never overlap.
	}
	return all.Edits
}

func (w *importWriter) addToBlock(decl *ast.GenDecl, add []Import) {
	insertions := len(w.edits)
	for i, imp := range add {
		line := "\t" + imp.spec() + "\n"
		at, grouped := w.place(decl, imp)
		switch {
		case grouped:
		case source.IsStandard(imp.Path) && (i+1 == len(add) || !source.IsStandard(add[i+1].Path)):
			line += "\n"
		case !source.IsStandard(imp.Path) && (i == 0 || source.IsStandard(add[i-1].Path)):
			line = "\n" + line
		}
		w.edit(at, at, line)
	}
	for _, e := range w.deletions(decl) {
		if !slices.ContainsFunc(w.edits[insertions:], func(in Edit) bool { return e.Start <= in.Start && in.Start <= e.End }) {
			e = closeGaps(w.file.Content(), []Edit{e})[0]
		}
		w.edits = append(w.edits, e)
	}
}

// place returns the line before which imp goes, and whether a group of its kind is there.
func (w *importWriter) place(decl *ast.GenDecl, imp Import) (token.Pos, bool) {
	var group []*ast.ImportSpec // the run of lines with the most similar path
	best := -1
	for run := range w.runs(decl) {
		for _, spec := range run {
			path := source.ImportPath(spec)
			if score := sharedElements(path, imp.Path); source.IsStandard(path) == source.IsStandard(imp.Path) && score > best {
				group, best = run, score
			}
		}
	}
	if group == nil && source.IsStandard(imp.Path) {
		return w.file.NextLine(decl.Lparen), false
	}
	if group == nil {
		return w.file.NextLine(decl.Specs[len(decl.Specs)-1].End()), false
	}
	for _, spec := range group {
		if source.ImportPath(spec) > imp.Path {
			if spec.Doc != nil {
				return w.file.LineStart(spec.Doc.Pos()), true
			}
			return w.file.LineStart(spec.Pos()), true
		}
	}
	return w.file.NextLine(group[len(group)-1].End()), true
}

// runs yields the groups of imports on adjacent lines, which gofmt sorts.
func (w *importWriter) runs(decl *ast.GenDecl) func(func([]*ast.ImportSpec) bool) {
	return func(yield func([]*ast.ImportSpec) bool) {
		var run []*ast.ImportSpec
		for _, spec := range decl.Specs {
			if n := len(run); n > 0 && w.pkg.Line(spec.Pos()) > w.pkg.Line(run[n-1].End())+1 {
				if !yield(run) {
					return
				}
				run = nil
			}
			run = append(run, spec.(*ast.ImportSpec))
		}
		yield(run)
	}
}

// sharedElements counts the leading elements that two paths outside the standard library share.
func sharedElements(a, b string) int {
	as, bs := strings.Split(a, "/"), strings.Split(b, "/")
	n := 0
	for !source.IsStandard(a) && n < min(len(as), len(bs)) && as[n] == bs[n] {
		n++
	}
	return n
}

// addToSingle turns a declaration like `import "fmt"` into a block.
func (w *importWriter) addToSingle(decl *ast.GenDecl, add []Import) {
	spec := decl.Specs[0].(*ast.ImportSpec)
	end := w.file.LineEnd(spec.End())
	if w.removes(spec) {
		text := "import " + add[0].spec()
		if len(add) > 1 {
			text = "import (" + strings.Join(lines(add), "") + "\n)"
		}
		w.edit(decl.Pos(), spec.End(), text)
		return
	}
	w.edit(decl.Pos(), spec.Pos(), "import (\n\t")
	own := source.ImportPath(spec)
	previous := own
	for i, imp := range add {
		gap := ""
		if source.IsStandard(imp.Path) && (!source.IsStandard(own) || imp.Path < own) || !source.IsStandard(own) && imp.Path < own {
			if source.IsStandard(imp.Path) != source.IsStandard(own) && (i+1 == len(add) || !source.IsStandard(add[i+1].Path)) {
				gap = "\n"
			}
			w.edit(spec.Pos(), spec.Pos(), imp.spec()+"\n"+gap+"\t")
			continue
		}
		if source.IsStandard(previous) != source.IsStandard(imp.Path) {
			gap = "\n"
		}
		w.edit(end, end, gap+"\n\t"+imp.spec())
		previous = imp.Path
	}
	w.edit(end, w.file.NextLine(end), "\n)\n")
}

// newDecl adds an import declaration on the lines after n.
func (w *importWriter) newDecl(n ast.Node, add []Import, mergeable bool) {
	end := w.file.LineEnd(n.End())
	switch {
	case !endsLine(w.file, n.End()):
		w.edit(n.End(), n.End(), "\n\nimport ("+strings.Join(lines(add), "")+"\n)")
	case len(add) == 1 && !mergeable:
		w.edit(end, end, "\n\nimport "+add[0].spec())
	default:
		last, size := utf8.DecodeLastRune(w.file.Content()[:w.file.Offset(end)])
		w.edit(end-token.Pos(size), end, string(last)+"\n\nimport (")
		for _, line := range lines(add) {
			w.edit(end, end, line)
		}
		w.edit(end, w.file.NextLine(end), "\n)\n")
	}
}

// lines returns the sorted imports as lines of a block, each with a line break before it.
func lines(imports []Import) []string {
	return each(len(imports), func(i int) string {
		if i > 0 && source.IsStandard(imports[i-1].Path) != source.IsStandard(imports[i].Path) {
			return "\n\n\t" + imports[i].spec()
		}
		return "\n\t" + imports[i].spec()
	})
}
