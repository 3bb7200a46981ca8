package load

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/source"
)

var errNeedsGo = errors.New("only the go command knows this build's files")

// Check returns an error for each of changes that may not type-check in b.
func (q *QuickCheck) Check(b Build, changes []*Change) []error {
	g := q.graph
	if g.driven || len(g.replaced) > 0 || g.Env.flag("mod") == "mod" || g.outdated() || slices.ContainsFunc(changes, (*Change).isScript) {
		return slices.Repeat([]error{errNeedsGo}, len(changes))
	}
	all := &excerpts{QuickCheck: q, build: b, sizes: types.SizesFor("gc", b.GOARCH), byPath: map[string]*excerpt{}, tested: map[string]bool{}}
	parts := make([][]*excerpt, len(changes))
	for i, c := range changes {
		parts[i] = all.partsOf(c)
	}
	for len(all.queue) > 0 {
		next := all.queue[len(all.queue)-1]
		all.queue = all.queue[:len(all.queue)-1]
		next.follow()
	}
	faults := make([]error, len(changes))
	for i := range changes {
		for _, part := range parts[i] {
			faults[i] = cmp.Or(faults[i], part.check())
		}
	}
	return faults
}

func (c *Change) isScript() bool { return c.target.Path == adHoc }

// excerpts are the parts of packages that some changes need in one build.
type excerpts struct {
	*QuickCheck
	build  Build
	sizes  types.Sizes
	byPath map[string]*excerpt // those that are imported
	tested map[string]bool     // the imports that need their test files, for their external tests
	queue  []*excerpt          // with declarations to follow
}

// An excerpt is the needed declarations of one package.
type excerpt struct {
	*pruner
	all      *excerpts
	path     string
	standard bool
	imports  map[*ast.File]map[string]string // each file's import paths, by name

	started bool
	types   *types.Package
	fault   error
}

// partsOf returns those of the target's packages that have a changed file: without tests, with them, and the external tests.
func (all *excerpts) partsOf(c *Change) []*excerpt {
	var plain, internal, external []*ast.File
	changed, onlyBodies := map[*ast.File]*changedFile{}, c.onlyBodies()
	for _, f := range all.folder(c.target.Dir()) {
		if !f.in(all.build) {
			continue
		}
		var file *ast.File
		switch now := c.files()[f.name]; {
		case now != nil:
			file, changed[now.whole] = now.whole, now
		case onlyBodies:
			file = f.outline()
		default:
			file = f.whole()
		}
		switch {
		case file == nil:
			return []*excerpt{{fault: fmt.Errorf("%s does not parse", f.name)}}
		case importsC(file) && !all.build.Cgo:
		case isExternal(f.name, file):
			external = append(external, file)
		case isTestFile(f.name):
			internal = append(internal, file)
		default:
			plain = append(plain, file)
		}
	}
	var parts []*excerpt
	// add checks the files own, which may use those of base.
	add := func(path string, base, own []*ast.File) bool {
		files := slices.Concat(base, own)
		if len(own) == 0 || !slices.ContainsFunc(files, func(file *ast.File) bool { return changed[file] != nil }) {
			return false
		}
		e := all.newExcerpt(path, c.target.Parts()[0].Standard, files)
		for i, file := range e.files {
			e.keepWhole(file, func(decl ast.Decl) bool {
				if now := changed[file.File]; onlyBodies {
					return now != nil && now.edited[decl]
				}
				return i >= len(base) || changed[file.File] != nil
			})
		}
		parts, all.queue = append(parts, e), append(all.queue, e)
		return true
	}
	add(c.target.Path, nil, plain)
	add(c.target.Path, plain, internal)
	all.tested[c.target.Path] = add(c.target.Path+"_test", nil, external)
	return parts
}

func (all *excerpts) newExcerpt(path string, standard bool, files []*ast.File) *excerpt {
	e := &excerpt{pruner: newPruner(files), all: all, path: path, standard: standard, imports: map[*ast.File]map[string]string{}}
	e.selected = func(file *ast.File, x, name string) {
		if path := e.importsOf(file)[x]; path != "" && path != "unsafe" {
			all.imported(path).require(name)
		}
	}
	return e
}

// keepWhole keeps the declarations of file that are wanted, with their bodies.
func (e *excerpt) keepWhole(file *prunedFile, wanted func(ast.Decl) bool) {
	if e.whole == nil {
		e.whole = map[ast.Node]bool{}
	}
	before := len(e.whole)
	for _, decl := range withoutImports(file.Decls) {
		if wanted(decl) {
			e.kept[decl], e.whole[decl], e.queue = true, true, append(e.queue, declaration{decl, file})
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv.NumFields() > 0 {
				e.need(baseName(fn.Recv.List[0].Type))
			}
		}
	}
	if len(e.whole) > before {
		for name := range e.importsOf(file.File) {
			e.need(name) // A var slices of this build would clash with a new import.
		}
	}
}

func (e *excerpt) require(name string) {
	idle := len(e.queue) == 0
	if e.need(name); idle && len(e.queue) > 0 {
		e.all.queue = append(e.all.queue, e)
	}
}

// follow is like that of the pruner, and takes all that is imported with a dot.
func (e *excerpt) follow() {
	e.pruner.follow()
	for _, file := range e.files {
		for _, spec := range file.Imports {
			if spec.Name != nil && spec.Name.Name == "." && (file.used || file == e.files[0]) && source.ImportPath(spec) != "unsafe" {
				dotted := e.all.imported(e.resolve(source.ImportPath(spec)))
				if dotted.needExported(); len(dotted.queue) > 0 {
					e.all.queue = append(e.all.queue, dotted)
				}
			}
		}
	}
}

// resolve returns the path of the package that e gets by importing written.
func (e *excerpt) resolve(written string) string {
	if e.standard && !source.IsStandard(written) {
		return "vendor/" + written
	}
	return written
}

func (e *excerpt) nameOf(written string) string {
	if p := e.all.graph.Loaded(e.resolve(written)); p != nil && p.Name != "" {
		return p.Name
	}
	return source.GuessName(written) // If that is wrong, the check fails.
}

func (e *excerpt) importsOf(file *ast.File) map[string]string {
	if e.imports[file] == nil {
		e.imports[file] = map[string]string{}
		for _, spec := range file.Imports {
			if written := source.ImportPath(spec); spec.Name != nil {
				e.imports[file][spec.Name.Name] = e.resolve(written)
			} else {
				e.imports[file][e.nameOf(written)] = e.resolve(written)
			}
		}
	}
	return e.imports[file]
}

// imported returns the excerpt of the package path as importers see it.
func (all *excerpts) imported(path string) *excerpt {
	if e := all.byPath[path]; e != nil {
		return e
	}
	dir, standard := all.locate(path)
	b := all.build
	b.Cgo = b.Cgo && !standard // No standard package exports a C type.
	var files []*ast.File
	var fault error
	for _, f := range all.folder(dir) {
		if isTestFile(f.name) && !all.tested[path] || !f.in(b) {
			continue
		}
		if file := f.outline(); file == nil {
			fault = fmt.Errorf("%s does not parse", f.name)
		} else if !isExternal(f.name, file) && (b.Cgo || !importsC(file)) {
			files = append(files, file)
		}
	}
	e := all.newExcerpt(path, standard, files)
	if e.fault = fault; len(files) == 0 {
		e.fault = fmt.Errorf("%s has no files", path)
	}
	all.byPath[path] = e
	return e
}

// locate returns the folder of a package, which is the same in every build.
func (all *excerpts) locate(path string) (dir string, standard bool) {
	if p := all.graph.Loaded(path); p != nil {
		return p.Dir, p.Standard
	}
	if dir := filepath.Join(all.graph.Env.GOROOT, "src", filepath.FromSlash(path)); len(all.folder(dir)) > 0 {
		return dir, true
	}
	if path != "C" {
		dir, _ = all.graph.Locate(path)
	}
	return dir, false
}

// check returns the first error in e or in what it needs of its imports.
func (e *excerpt) check() error {
	if e.started || e.fault != nil {
		if e.types == nil && e.fault == nil {
			return errImportCycle
		}
		return e.fault
	}
	e.started = true
	conf := types.Config{Importer: e, Sizes: e.all.sizes, IgnoreFuncBodies: e.whole == nil, DisableUnusedImportCheck: true, Error: func(err error) {
		// An outline's bodies are empty, and where control goes is the same in every build.
		if !strings.HasSuffix(err.Error(), "missing return") {
			e.fault = cmp.Or(e.fault, err)
		}
	}}
	e.types, _ = conf.Check(e.path, e.all.fset, e.rest(e.nameOf), nil) // conf.Error has had the errors.
	return e.fault
}

// Import makes e a [types.Importer].
func (e *excerpt) Import(written string) (*types.Package, error) {
	if written == "unsafe" {
		return types.Unsafe, nil
	}
	imported := e.all.imported(e.resolve(written))
	if err := imported.check(); err != nil {
		return nil, err
	}
	return imported.types, nil
}
