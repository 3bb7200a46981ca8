package load

import (
	"cmp"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/rule/config"
)

// hasDriver reports whether another build system, such as Bazel, describes the packages. It decides as go/packages does.
func hasDriver() bool {
	if name := os.Getenv("GOPACKAGESDRIVER"); name != "" {
		return name != "off"
	}
	_, err := exec.LookPath("gopackagesdriver")
	return err == nil
}

// askDriver returns what go/packages finds for patterns, in the form of `go list -deps`.
func (g *Graph) askDriver(mode packages.LoadMode, patterns []string) ([]*listed, error) {
	roots, err := packages.Load(&packages.Config{
		Mode:    mode | packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedModule,
		Context: g.lister.ctx, Dir: g.lister.dir, Env: append(os.Environ(), g.lister.env...), BuildFlags: g.lister.flags,
		Tests: g.Request.Tests && mode == 0,
	}, patterns...)
	if err != nil {
		return nil, err
	}
	// A driver lists each variant for tests as a package. Here they are merged, and the graph makes its own.
	byPath := map[string]*listed{}
	variants := slices.Collect(packages.Postorder(roots))
	slices.SortStableFunc(variants, func(a, b *packages.Package) int { return len(testFiles(a)) - len(testFiles(b)) })
	for _, p := range variants {
		if p.Name == "main" && strings.HasSuffix(p.ID, ".test") {
			continue // It is generated, to run the tests.
		}
		path := testedPath(p)
		if byPath[path] == nil {
			byPath[path] = g.listedOf(p, path)
		}
		byPath[path].merge(p)
	}
	for _, p := range roots {
		if l := byPath[testedPath(p)]; l != nil {
			l.DepOnly = false
		}
	}
	var sorted []*listed
	var visit func(path string)
	visit = func(path string) {
		if l := byPath[path]; l != nil {
			delete(byPath, path)
			for _, imported := range l.Imports {
				visit(imported)
			}
			sorted = append(sorted, l)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		visit(path)
	}
	return sorted, nil
}

func isTestFile(name string) bool { return strings.HasSuffix(name, "_test.go") }

func testFiles(p *packages.Package) []string {
	return slices.DeleteFunc(slices.Clone(p.GoFiles), func(name string) bool { return !isTestFile(name) })
}

func isExternalTest(p *packages.Package) bool {
	return strings.HasSuffix(p.Name, "_test") && len(testFiles(p)) == len(p.GoFiles)
}

// testedPath returns the import path of p or, if that holds external tests, of the package that they test.
func testedPath(p *packages.Package) string {
	if isExternalTest(p) {
		return strings.TrimSuffix(p.PkgPath, "_test")
	}
	return cmp.Or(p.PkgPath, p.ID)
}

// listedOf returns what all variants of the package path share, given the one with the fewest tests.
func (g *Graph) listedOf(p *packages.Package, path string) *listed {
	l := &listed{ImportPath: path, Name: p.Name, Dir: p.Dir, DepOnly: true, Module: moduleOf(p.Module), ImportMap: map[string]string{}}
	if isExternalTest(p) {
		l.Name = strings.TrimSuffix(p.Name, "_test")
	}
	if l.Dir == "" && len(p.GoFiles) > 0 {
		l.Dir = filepath.Dir(p.GoFiles[0])
	}
	if len(p.Errors) > 0 {
		l.Error = &listError{Pos: p.Errors[0].Pos, Err: p.Errors[0].Msg}
	}
	l.Standard = l.Module == nil && path != adHoc && (stdlib.IsPublicPath(path) || config.Within(filepath.Join(g.Env.GOROOT, "src"), l.Dir))
	if l.Module == nil && !l.Standard && config.Within(filepath.Dir(g.Env.GOMOD), l.Dir) && !strings.Contains(filepath.ToSlash(l.Dir), "/vendor/") {
		l.Module = g.moduleOfFiles(l.Dir) // The protocol has no place for modules.
	}
	l.HFiles, l.CompiledGoFiles = p.OtherFiles, p.CompiledGoFiles
	return l
}

func moduleOf(m *packages.Module) *Module {
	if m == nil {
		return nil
	}
	return &Module{Path: m.Path, Version: m.Version, Dir: m.Dir, GoVersion: m.GoVersion, Main: m.Main, Replace: moduleOf(m.Replace)}
}

// merge adds the files and imports of the variant p, unless another has brought them.
func (l *listed) merge(p *packages.Package) {
	var imports []string
	for _, written := range slices.Sorted(maps.Keys(p.Imports)) {
		path := testedPath(p.Imports[written])
		if imports = append(imports, path); path != written {
			l.ImportMap[written] = path
		}
	}
	tests := testFiles(p)
	if isExternalTest(p) {
		l.XTestGoFiles, l.XTestImports = tests, imports
		return
	}
	if len(l.GoFiles) == 0 && len(tests) < len(p.GoFiles) {
		l.GoFiles, l.Imports = slices.DeleteFunc(slices.Clone(p.GoFiles), isTestFile), imports
	}
	if len(tests) > 0 {
		l.TestGoFiles, l.TestImports = tests, imports
	}
}
