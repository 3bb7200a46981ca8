package golangci

import (
	"cmp"
	"go/token"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
)

// diagnostics returns the reports with the fixes that golangci-lint can apply.
// It drops edits outside a finding's file, gives up on a file if two edits
// overlap, and removes no import. And it may exclude any of the findings, so the
// fixes of those that are left must still build.
func diagnostics(pkg *source.Package, result *rule.Result) []analysis.Diagnostic {
	byFile := map[*source.File][]rule.Report{}
	for _, r := range result.Compatible(func(r rule.Report) bool { return staysInFile(pkg, r) }) {
		byFile[r.Change[0].File] = append(byFile[r.Change[0].File], r)
	}
	type key struct {
		pos     token.Pos
		message string
	}
	fixes := map[key][]analysis.TextEdit{}
	for file, reports := range byFile {
		for i, edits := range editsFor(pkg, file, reports) {
			fixes[key{reports[i].Pos, reports[i].Message}] = edits
		}
	}

	var all []analysis.Diagnostic
	for _, r := range result.Reports {
		edits := fixes[key{r.Pos, r.Message}]
		if r.Change != nil && !staysInFile(pkg, r) {
			r.Message += "; `funclint -fix` applies the fix, which golangci-lint cannot"
		}
		r.Change, r.Related = nil, nil // Related places would be printed as findings of their own.
		d := r.Diagnostic(pkg)
		if edits != nil {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: rule.FixTitle(r.Message, r.Risk), TextEdits: edits}}
		}
		all = append(all, d)
	}
	return all
}

// staysInFile reports whether r's fix edits only the file in which golangci-lint
// places the finding. It follows a //line directive that names another Go file.
func staysInFile(pkg *source.Package, r rule.Report) bool {
	file, claimed := pkg.File(r.Pos), pkg.Fset.Position(r.Pos).Filename
	return len(r.Change) == 1 && r.Change[0].File == file && (claimed == file.Name || filepath.Ext(claimed) != ".go")
}

// editsFor returns the edits for each of the compatible reports of a file. Each
// has its own if these add up to the whole. If they do not, as when two fixes
// together orphan an import, each carries the whole, and golangci-lint drops the repeats.
func editsFor(pkg *source.Package, file *source.File, reports []rule.Report) [][]analysis.TextEdit {
	whole := planned(pkg, file, reports)
	each := make([][]analysis.TextEdit, len(reports))
	var union []edit.Edit
	for i := range reports {
		own := planned(pkg, file, reports[i:i+1])
		each[i], union = rule.TextEdits(file, own), append(union, own...)
	}
	slices.SortStableFunc(union, func(a, b edit.Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	if slices.Equal(slices.Compact(union), whole) {
		return each
	}
	return slices.Repeat([][]analysis.TextEdit{rule.TextEdits(file, whole)}, len(reports))
}

// planned returns the edits that apply the fixes of reports together. Insertions
// at one place are joined, since golangci-lint sees only neighbouring edits as repeats.
func planned(pkg *source.Package, file *source.File, reports []rule.Report) []edit.Edit {
	var joined []edit.Edit
	for _, e := range rule.Edits(pkg, reports)[file] {
		if n := len(joined); n > 0 && joined[n-1].Start == e.End {
			joined[n-1].Text += e.Text
		} else {
			joined = append(joined, e)
		}
	}
	return joined
}
