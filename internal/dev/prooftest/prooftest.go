// Package prooftest loads small modules for the tests of the proof packages.
package prooftest

import (
	"bytes"
	"encoding/gob"
	"go/ast"
	"go/types"
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"

	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/summarise"
	"github.com/funclint/funclint/internal/proof/summary"
)

// Load returns the root package of the module "m", whose files archive holds in
// txtar form. It has the summaries of the other packages, except those under ext/.
func Load(t *testing.T, archive string) *source.Package {
	t.Helper()
	files, err := txtar.FS(txtar.Parse([]byte("-- go.mod --\nmodule m\n\ngo 1.26\n" + archive)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	loaded, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.LoadSyntax}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the module does not load: ", err)
	}
	var root *source.Package
	summaries := map[*types.Package]*summary.Package{}
	for p := range packages.Postorder(loaded) {
		if len(p.Syntax) == 0 || strings.HasPrefix(p.PkgPath, "m/ext/") {
			continue
		}
		pass := &analysis.Pass{Fset: p.Fset, Files: p.Syntax, Pkg: p.Types, TypesInfo: p.TypesInfo, TypesSizes: p.TypesSizes}
		pkg := source.NewPackage(pass, inspector.New(p.Syntax))
		pkg.Imported = func(p *types.Package) *summary.Package { return summaries[p] }
		if summaries[p.Types] = carried(t, summarise.Package(pkg)); p.PkgPath == "m" {
			root = pkg
		}
	}
	return root
}

// carried returns s as a host would hand it on.
func carried(t *testing.T, s *summary.Package) *summary.Package {
	t.Helper()
	var wire bytes.Buffer
	if err := gob.NewEncoder(&wire).Encode(s); err != nil {
		t.Fatal(err)
	}
	decoded := new(summary.Package)
	if err := gob.NewDecoder(&wire).Decode(decoded); err != nil {
		t.Fatal(err)
	}
	return decoded
}

// Expect compares each statement of the form
//
//	_ = expression // answer
//
// with what ask says of the expression. A call may stand without "_ =".
func Expect(t *testing.T, pkg *source.Package, ask func(inspector.Cursor) string) {
	t.Helper()
	asked := 0
	for stmt := range pkg.Inspector.Root().Preorder((*ast.AssignStmt)(nil), (*ast.ExprStmt)(nil)) {
		end := stmt.Node().End()
		for _, comment := range pkg.Comments(end, pkg.File(end).LineEnd(end)) {
			if strings.TrimSpace(pkg.TextBetween(end, comment.Pos())) != "" {
				continue
			}
			at, _ := stmt.LastChild()
			if got, want := ask(at), strings.TrimSpace(comment.Text[len("//"):]); got != want {
				t.Errorf("%s: got %q, want %q", pkg.Text(at.Node()), got, want)
			}
			asked++
		}
	}
	if asked == 0 {
		t.Error("no statement has an answer")
	}
}
