package load

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"go/version"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

var errImportCycle = errors.New("import cycle not allowed")

// maxErrors is how many errors of one package are shown, as by the compiler.
const maxErrors = 10

// Checked is a package with its syntax and the types of all its expressions.
type Checked struct {
	*Package
	Syntax  []*ast.File
	Types   *types.Package
	Info    *types.Info
	Content map[string][]byte // by file name
}

// Check type-checks p in full. Files named in overlay have the content given there.
// The caller must call [Checked.Release] unless there is an error.
func (p *Package) Check(overlay map[string][]byte) (*Checked, error) {
	if built := version.Lang(runtime.Version()); built != "" && p.Module != nil && !p.isScript() && version.Compare(version.Lang(p.GoVersion()), built) > 0 {
		return nil, fmt.Errorf("%s needs %s, but %w", p.Module.Path, p.GoVersion(), errOldBuild())
	}
	c := &Checked{Package: p, Content: map[string][]byte{}}
	err := c.parse(overlay)
	if err == nil {
		c.Info = c.newInfo()
		err = c.check()
	}
	if err != nil {
		c.Release()
		if p.graph.outdated() || strings.Contains(err.Error(), "requires newer Go version") {
			err = errors.Join(err, errOldBuild())
		}
		return nil, err
	}
	return c, nil
}

// Verify is like [Package.Check], for a caller who wants only the error.
func (p *Package) Verify(overlay map[string][]byte) error {
	_, err := p.VerifiedTypes(overlay)
	return err
}

// VerifiedTypes is like [Package.Check], for a caller who wants only the declarations, without their positions.
func (p *Package) VerifiedTypes(overlay map[string][]byte) (*types.Package, error) {
	c := &Checked{Package: p, Content: map[string][]byte{}}
	defer c.Release()
	err := c.parse(overlay)
	if err == nil {
		err = c.check()
	}
	return c.Types, err
}

func errOldBuild() error {
	return fmt.Errorf("funclint was built with %s and cannot read code for a newer Go; install it again with that Go", runtime.Version())
}

// outdated reports whether the go command has a newer language version than funclint.
func (g *Graph) outdated() bool {
	built := version.Lang(runtime.Version())
	return built != "" && version.Compare(g.Env.Language(), built) > 0
}

func (c *Checked) parse(overlay map[string][]byte) error {
	var faults []error
	for _, name := range c.Files {
		content, ok := overlay[name]
		if !ok {
			content, ok = c.graph.Request.Overlay[name]
		}
		if !ok {
			var err error
			if content, err = os.ReadFile(c.graph.OnDisk(name)); err != nil {
				return err
			}
		}
		file, err := parser.ParseFile(c.graph.Fset, name, content, parser.ParseComments|parser.SkipObjectResolution)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			for _, e := range list {
				faults = append(faults, fmt.Errorf("%s: syntax error: %s", e.Pos, e.Msg))
			}
		}
		c.Syntax, c.Content[name] = append(c.Syntax, file), content
	}
	if len(faults) == 0 {
		return c.fault
	}
	return errors.Join(faults[:min(len(faults), maxErrors)]...)
}

func (c *Checked) check() error {
	inherited := c.loadImports(c.Syntax)
	var faults []error
	conf := c.typesConfig(func(err error) {
		faults = append(faults, errors.New(err.Error())) // Worded now, while the file's positions are known.
	})
	if !c.Standard && !c.isScript() || !c.graph.outdated() {
		conf.GoVersion = c.GoVersion()
	}
	generated, err := c.useCgo(conf, c.Syntax)
	if err != nil {
		return err
	}
	c.Types, _ = conf.Check(c.Path, c.graph.Fset, slices.Concat(c.Syntax, generated), c.Info) // conf.Error has had the errors.
	switch {
	case inherited != nil && (len(faults) > 0 || c.Info != nil && c.hasInvalidType()):
		return errors.Join(inherited, fmt.Errorf("%s is not analysed, because of errors in what it imports", c.Path))
	case len(faults) > 0:
		return errors.Join(faults[:min(len(faults), maxErrors)]...)
	}
	return nil
}

// newInfo sizes the largest maps from the amount of source, which saves growing them many times.
func (c *Checked) newInfo() *types.Info {
	size := 0
	for _, content := range c.Content {
		size += len(content)
	}
	return &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/24),
		Uses:         make(map[*ast.Ident]types.Object, size/40),
		Defs:         make(map[*ast.Ident]types.Object, size/200),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection, size/250),
		Scopes:       make(map[ast.Node]*types.Scope, size/200),
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		FileVersions: map[*ast.File]string{},
	}
}

// hasInvalidType reports whether an error in a dependency has reached the
// package, about which the type checker says nothing.
func (c *Checked) hasInvalidType() bool {
	for expr, tv := range c.Info.Types {
		if !tv.IsBuiltin() && strings.Contains(tv.Type.Underlying().String(), "invalid type") && expr.Pos().IsValid() {
			return true
		}
	}
	return false
}

// NeedsTestFiles reports whether code outside the test files uses a declaration
// in one, an error that only checking the package without them would show.
func (c *Checked) NeedsTestFiles() bool {
	first, last := token.NoPos, token.NoPos // the test files come after the others
	for i, file := range c.Syntax {
		if strings.HasSuffix(c.Files[i], "_test.go") {
			if last = file.FileEnd; !first.IsValid() {
				first = file.FileStart
			}
		}
	}
	for id, obj := range c.Info.Uses {
		if id.Pos() < first && obj.Pkg() == c.Types && first <= obj.Pos() && obj.Pos() <= last {
			return true
		}
	}
	return false
}

// Pass returns the package as a host would give it to an analyzer.
func (c *Checked) Pass() *analysis.Pass {
	var module *analysis.Module
	if c.isScript() && c.Module != nil {
		module = &analysis.Module{Path: c.Module.Path, GoVersion: "go" + cmp.Or(c.Module.GoVersion, "1.16")}
	}
	return &analysis.Pass{
		Module: module,
		Fset:   c.graph.Fset, Files: c.Syntax, Pkg: c.Types, TypesInfo: c.Info, TypesSizes: c.graph.Sizes,
		ReadFile: func(name string) ([]byte, error) {
			if content, ok := c.Content[name]; ok {
				return content, nil
			}
			return nil, fmt.Errorf("%s is not a file of %s", name, c.Path)
		},
	}
}

// Release forgets the positions of the package's files, which the graph would otherwise keep.
func (c *Checked) Release() {
	for _, file := range c.Syntax {
		if tok := c.graph.Fset.File(file.FileStart); tok != nil {
			c.graph.Fset.RemoveFile(tok)
		}
	}
}

// ExportedWords returns the identifiers in p's files that start with a capital, in order.
func (p *Package) ExportedWords() []string {
	words := []string{}
	for _, name := range p.Files {
		content, _ := os.ReadFile(p.graph.OnDisk(name)) // Checking p reports a failure.
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(name, -1, len(content)), content, nil, 0)
		for _, tok, word := s.Scan(); tok != token.EOF; _, tok, word = s.Scan() {
			if tok == token.IDENT && token.IsExported(word) {
				words = append(words, word)
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}
