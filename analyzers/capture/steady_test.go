package capture_test

import (
	"cmp"
	"flag"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/packages"

	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/proof/syntax"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the rewrites")
	seeds     = flag.Uint64("seeds", 2, "how many seeds to try")
)

// TestVerdictsAreSteady rewrites the fixtures in ways that keep their meaning, and
// the findings must stay the same. No rewrite adds a line, so that they can be compared.
func TestVerdictsAreSteady(t *testing.T) {
	rewrites := map[string]func(*rewriter, inspector.Cursor){
		"rename": (*rewriter).rename, "insert": (*rewriter).insert, "return": (*rewriter).returnEarly,
		"move": (*rewriter).move, "moveAny": (*rewriter).moveAny,
	}
	for _, module := range []string{"capture", "captureold", "capturerace", "capturerecall", "capturehistory"} {
		original := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", module))
		want, pkgs := verdicts(t, original), loadSyntax(t, original)
		for name, rewrite := range rewrites {
			for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
				t.Run(fmt.Sprintf("%s/%s/%d", module, name, seed), func(t *testing.T) {
					dir := ruletest.Copy(t, original)
					r := &rewriter{random: rand.New(rand.NewPCG(seed, 0)), pkgs: pkgs, edits: map[string][]change{}, names: map[string]string{}}
					if r.run(rewrite); len(r.edits) == 0 && name != "return" {
						t.Fatal("nothing was rewritten")
					}
					r.write(t, original, dir)
					got := verdicts(t, dir)
					if name == "moveAny" { // it may lose a finding, or leave it to another rule
						compare(t, dir, lines(append(got, want...)), lines(want))
					} else {
						compare(t, dir, got, want)
					}
				})
			}
		}
	}
}

// TestNewerGoKeepsTheVerdicts raises the version of a module from before Go 1.22.
// Nothing may change in a package in which no loop variable is kept.
func TestNewerGoKeepsTheVerdicts(t *testing.T) {
	dir := ruletest.Copy(t, filepath.Join(ruletest.Root(), "testdata", "src", "captureold"))
	before := verdicts(t, dir)
	ruletest.WriteFile(t, filepath.Join(dir, "go.mod"), "module captureold\n\ngo 1.26\n")
	keepsLoopVariable := func(verdict string) bool {
		return slices.ContainsFunc(before, func(old string) bool {
			return filepath.Dir(strings.Fields(old)[0]) == filepath.Dir(strings.Fields(verdict)[0]) && strings.HasSuffix(old, "loop-var")
		})
	}
	want := slices.DeleteFunc(slices.Clone(before), keepsLoopVariable)
	if len(want) == 0 {
		t.Fatal("no finding is left to compare")
	}
	compare(t, dir, slices.DeleteFunc(verdicts(t, dir), keepsLoopVariable), want)
}

var placeAndRule = regexp.MustCompile(`^(\S+:\d+):\d+: .*\(capture/([\w-]+)\)$`)

// verdicts returns the line and the rule of each finding in dir.
func verdicts(t *testing.T, dir string) (all []string) {
	for _, finding := range ruletest.Findings(t, capture.Rules, dir) {
		all = append(all, placeAndRule.ReplaceAllString(finding, "$1 $2"))
	}
	return all
}

func lines(verdicts []string) (all []string) {
	for _, verdict := range verdicts {
		all = append(all, strings.Fields(verdict)[0])
	}
	return all
}

func compare(t *testing.T, dir string, got, want []string) {
	report := func(what string, these, others []string) {
		for _, verdict := range these {
			if !slices.Contains(others, verdict) {
				t.Errorf("%s %s\n%s", what, verdict, declarationAt(dir, verdict))
			}
		}
	}
	report("lost", want, got)
	report("new", got, want)
}

// declarationAt returns the rewritten text of the function that has a verdict.
func declarationAt(dir, verdict string) string {
	var (
		file string
		line int
	)
	if _, err := fmt.Sscanf(strings.Replace(verdict, ":", " ", 1), "%s %d", &file, &line); err != nil {
		return err.Error()
	}
	content, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		return err.Error()
	}
	lines := strings.Split(string(content), "\n")
	from, to := line-1, line-1
	for from > 0 && !strings.HasPrefix(lines[from], "func ") {
		from--
	}
	for to < len(lines)-1 && !strings.HasPrefix(lines[to], "}") {
		to++
	}
	return strings.Join(lines[from:to+1], "\n")
}

// loadSyntax returns the packages of the module in dir, and of the modules that it replaces with its folders.
func loadSyntax(t *testing.T, dir string) (own []*packages.Package) {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedModule
	roots, err := packages.Load(&packages.Config{Dir: dir, Mode: mode, Tests: true}, "./...")
	if err != nil {
		t.Fatal(err)
	}
	patterns := []string{"./..."}
	for pkg := range packages.Postorder(roots) {
		if pkg.Module != nil && !pkg.Module.Main {
			patterns = append(patterns, pkg.PkgPath)
		}
	}
	all, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.LoadSyntax | packages.NeedModule, Tests: true}, patterns...)
	if err != nil || packages.PrintErrors(all) > 0 {
		t.Fatal("the fixture does not load: ", err)
	}
	// A package with tests stands for the one without.
	slices.SortStableFunc(all, func(a, b *packages.Package) int {
		return cmp.Or(cmp.Compare(a.PkgPath, b.PkgPath), cmp.Compare(len(b.Syntax), len(a.Syntax)))
	})
	all = slices.CompactFunc(all, func(a, b *packages.Package) bool { return a.PkgPath == b.PkgPath })
	return slices.DeleteFunc(all, func(pkg *packages.Package) bool { return strings.HasSuffix(pkg.PkgPath, ".test") })
}

// A rewriter collects the edits of one rewrite.
type rewriter struct {
	random *rand.Rand
	pkgs   []*packages.Package
	pkg    *packages.Package // the one at hand
	edits  map[string][]change
	names  map[string]string // the new name for each old one, or "" if it must stay
}

type change struct {
	from, to int
	text     string
}

func (r *rewriter) run(rewrite func(*rewriter, inspector.Cursor)) {
	for _, r.pkg = range r.pkgs {
		for at := range inspector.New(r.pkg.Syntax).Root().Preorder() {
			rewrite(r, at)
		}
	}
}

func (r *rewriter) replace(from, to token.Pos, text string) {
	at := r.pkg.Fset.Position(from)
	r.edits[at.Filename] = append(r.edits[at.Filename], change{at.Offset, at.Offset + int(to-from), text})
}

const unrelated = `package %s

import "sync"

type unrelatedOnce = sync.Once

type unrelatedServer interface{ WaitForRunning() }

type idleServer struct{}

func (idleServer) WaitForRunning() {}
`

// write applies the edits to dir, which is a copy of original.
func (r *rewriter) write(t *testing.T, original, dir string) {
	for _, pkg := range r.pkgs {
		if !strings.HasSuffix(pkg.Name, "_test") {
			ruletest.WriteFile(t, filepath.Join(dir, strings.TrimPrefix(pkg.Dir, original), "unrelated.go"), fmt.Sprintf(unrelated, pkg.Name))
		}
	}
	for path, changes := range r.edits {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.from, b.from) })
		text := string(content)
		for _, c := range slices.Backward(changes) {
			text = text[:c.from] + c.text + text[c.to:]
		}
		ruletest.WriteFile(t, filepath.Join(dir, strings.TrimPrefix(path, original)), text)
	}
}

// rename gives each function and method a name that suggests something else.
func (r *rewriter) rename(at inspector.Cursor) {
	id, ok := at.Node().(*ast.Ident)
	if !ok {
		return
	}
	if _, isFunc := r.pkg.TypesInfo.ObjectOf(id).(*types.Func); !isFunc {
		return
	}
	if _, ok := r.names[id.Name]; !ok && !r.mustKeep(id.Name) {
		words := strings.Fields("Wait Stop Close Lock Unlock Add Done Cancel Read Finish Apply")
		word := words[r.random.IntN(len(words))]
		if !id.IsExported() {
			word = strings.ToLower(word)
		}
		r.names[id.Name] = fmt.Sprintf("%sX%d", word, len(r.names))
	} else if !ok {
		r.names[id.Name] = ""
	}
	if name := r.names[id.Name]; name != "" {
		r.replace(id.Pos(), id.End(), name)
	}
}

// mustKeep reports whether some function so called has a name that matters: it belongs to a library in the table
// or may implement one's interface, or its name may say who runs a func that it takes, or that it does not return.
func (r *rewriter) mustKeep(name string) bool {
	if library.SeemsToExit(name) || strings.HasPrefix(name, "Test") || slices.Contains(strings.Fields("Error ServeHTTP Read Write Int63 Seed Request Response"), name) {
		return true
	}
	for _, pkg := range r.pkgs {
		for _, objects := range []map[*ast.Ident]types.Object{pkg.TypesInfo.Defs, pkg.TypesInfo.Uses} {
			for id, obj := range objects {
				if fn, ok := obj.(*types.Func); ok && id.Name == name && r.nameMatters(fn) {
					return true
				}
			}
		}
	}
	return false
}

func (r *rewriter) nameMatters(fn *types.Func) bool {
	i := slices.IndexFunc(r.pkgs, func(pkg *packages.Package) bool { return fn.Pkg() != nil && pkg.PkgPath == fn.Pkg().Path() })
	if listed := library.Of(fn); i < 0 || listed.Sync != library.Unlisted || listed.Role != library.NoRole {
		return true
	}
	sig := fn.Signature()
	isUnseen := !r.pkgs[i].Module.Main || sig.Recv() != nil && types.IsInterface(sig.Recv().Type())
	return isUnseen && strings.Contains(types.TypeString(sig.Params(), nil), "func(")
}

// insert puts statements that have nothing to do with the rest before some of the others.
func (r *rewriter) insert(at inspector.Cursor) {
	statements := []string{
		"if len([]int{}) > 0 { println() }; ",
		"{ var once unrelatedOnce; once.Do(func() {}) }; ",
		"select { case make(chan int) <- 1: default: }; ",
		"{ var server unrelatedServer = idleServer{}; server.WaitForRunning() }; ",
	}
	if r.isStatement(at) && r.random.IntN(3) == 0 {
		r.replace(at.Node().Pos(), at.Node().Pos(), statements[r.random.IntN(len(statements))])
	}
}

// isStatement reports whether at is one of a list of statements, in the main module.
func (r *rewriter) isStatement(at inspector.Cursor) bool {
	switch at.Node().(type) {
	case *ast.CaseClause, *ast.CommClause, *ast.File:
		return false
	}
	kind := at.ParentEdgeKind()
	return r.pkg.Module.Main && !strings.HasSuffix(r.pkg.Name, "_test") &&
		(kind == edge.BlockStmt_List || kind == edge.CaseClause_Body || kind == edge.CommClause_Body)
}

// returnEarly turns a last statement if c { ... } into if !(c) { return }; { ... }, or in a loop into a continue.
func (r *rewriter) returnEarly(at inspector.Cursor) {
	stmt, ok := at.Node().(*ast.IfStmt)
	if _, hasNext := at.NextSibling(); !ok || hasNext || stmt.Else != nil || !r.isStatement(at) || r.random.IntN(4) == 0 {
		return
	}
	var exit string
	switch at.Parent().ParentEdgeKind() {
	case edge.FuncDecl_Body, edge.FuncLit_Body:
		exit = "return"
	case edge.ForStmt_Body, edge.RangeStmt_Body:
		exit = "continue"
	default:
		return
	}
	r.replace(stmt.Cond.Pos(), stmt.Cond.Pos(), "!(")
	r.replace(stmt.Cond.End(), stmt.Body.Lbrace, ") { "+exit+" }; ")
	if stmt.Init != nil {
		r.replace(stmt.Pos(), stmt.Init.Pos(), "{ ")
		r.replace(stmt.Cond.Pos()-1, stmt.Cond.Pos(), "if ")
		r.replace(stmt.End(), stmt.End(), "}")
	}
}

// move puts blocks in a function that is called where they stood: the whole body of a
// function, or a statement that has no part in a closure's variables, such as a wait.
func (r *rewriter) move(at inspector.Cursor) {
	if _, isFile := at.Node().(*ast.File); isFile || !r.pkg.Module.Main || r.random.IntN(3) > 0 {
		return
	}
	if kind := at.ParentEdgeKind(); kind == edge.FuncDecl_Body || kind == edge.FuncLit_Body {
		if sig, _ := at.PrevSibling(); sig.Node().(*ast.FuncType).Results == nil {
			r.replace(at.Node().Pos()+1, at.Node().Pos()+1, " func() {")
			r.replace(at.Node().End()-1, at.Node().End()-1, "}() ")
		}
	} else if r.isStatement(at) && r.canMove(at) && !r.hasData(at) {
		r.wrap(at)
	}
}

// moveAny moves any statement that is not a branch. The rules may then lose sight of a race, but must not make one up.
func (r *rewriter) moveAny(at inspector.Cursor) {
	if _, isBranch := at.Node().(*ast.IfStmt); !isBranch && r.isStatement(at) && r.random.IntN(4) == 0 && r.canMove(at) {
		r.wrap(at)
	}
}

func (r *rewriter) wrap(stmt inspector.Cursor) {
	r.replace(stmt.Node().Pos(), stmt.Node().Pos(), "func() { ")
	r.replace(stmt.Node().End(), stmt.Node().End(), " }()")
}

// hasData reports whether the code at has a closure, or uses a variable other than to call its method or as a channel.
func (r *rewriter) hasData(at inspector.Cursor) bool {
	for inner := range at.Preorder((*ast.FuncLit)(nil), (*ast.GoStmt)(nil), (*ast.Ident)(nil)) {
		id, ok := inner.Node().(*ast.Ident)
		if !ok {
			return true
		}
		if v, ok := r.pkg.TypesInfo.Uses[id].(*types.Var); ok {
			_, isChannel := v.Type().Underlying().(*types.Chan)
			if !isChannel && (inner.ParentEdgeKind() != edge.SelectorExpr_X || inner.Parent().ParentEdgeKind() != edge.CallExpr_Fun) {
				return true
			}
		}
	}
	return false
}

// canMove reports whether the statement at declares nothing, and neither leaves nor defers anything in its function.
func (r *rewriter) canMove(at inspector.Cursor) bool {
	switch stmt := at.Node().(type) {
	case *ast.DeclStmt, *ast.LabeledStmt:
		return false
	case *ast.SelectStmt:
		return false // a function that has one is taken to wait for each of its cases
	case *ast.AssignStmt:
		if stmt.Tok == token.DEFINE {
			return false
		}
	}
	for inner := range at.Preorder((*ast.ReturnStmt)(nil), (*ast.BranchStmt)(nil), (*ast.DeferStmt)(nil), (*ast.Ident)(nil)) {
		id, isName := inner.Node().(*ast.Ident)
		if syntax.EnclosingFunc(inner) == syntax.EnclosingFunc(at) && (!isName || id.Name == "recover" || id.Name == "panic") {
			return false
		}
	}
	_, isLoop := at.Node().(*ast.ForStmt) // one without end may be what ends its function
	return !isLoop || at.Node().(*ast.ForStmt).Cond != nil
}
