package source

import (
	"cmp"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/version"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// GoVersion returns the Go version, such as "go1.22", whose language and
// library the file of pos may use, or "" if the host does not know.
//
// `go run gen.go` gives a script the toolchain's language, but the module's other
// users may have a toolchain as old as its go line.
func (p *Package) GoVersion(pos token.Pos) string {
	language := p.language(pos)
	if language != "" && p.oldestGo != "" && p.File(pos).Syntax.GoVersion == "" {
		return slices.MinFunc([]string{language, p.oldestGo}, version.Compare)
	}
	return language
}

// SharesLoopVariables reports whether all iterations of a loop at pos are known to have the same variables.
func (p *Package) SharesLoopVariables(pos token.Pos) bool {
	language := p.language(pos)
	return language != "" && version.Compare(language, "go1.22") < 0
}

func (p *Package) language(pos token.Pos) string {
	file := p.File(pos)
	if file == nil {
		return ""
	}
	module, own := version.Lang(p.Types.GoVersion()), file.Syntax.GoVersion
	if own != "" && version.Compare(own, "go1.21") < 0 && version.Compare(module, "go1.21") < 0 {
		// The type checker says go1.21 here, but older toolchains build the file too.
		return slices.MaxFunc([]string{own, module}, version.Compare)
	}
	if v := p.Info.FileVersions[file.Syntax]; v != "" {
		return version.Lang(v)
	}
	return module
}

// AtLeast reports whether the file of pos is known to be written for Go version v or later.
func (p *Package) AtLeast(pos token.Pos, v string) bool {
	own := p.GoVersion(pos)
	return own != "" && version.Compare(own, v) >= 0
}

// CompiledWith reports whether every build that compiles the code at use also
// compiles the declaration at decl. Declarations of other packages always are.
func (p *Package) CompiledWith(decl, use token.Pos) bool {
	declFile, useFile := p.File(decl), p.File(use)
	if declFile == nil || declFile == useFile {
		return true
	}
	needed := declFile.conditions()
	if len(needed) == 0 {
		return true
	}
	given := useFile.conditions()
	return !slices.ContainsFunc(needed, func(c string) bool { return !slices.Contains(given, c) })
}

// Conditional reports whether some builds leave the file out.
func (f *File) Conditional() bool { return len(f.conditions()) > 0 }

// Conditional reports whether some builds leave out the Go file called name. It
// goes by the name alone if the file cannot be read.
func Conditional(name string) bool {
	head, _ := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly|parser.ParseComments|parser.SkipObjectResolution)
	return len((&File{Name: name, Syntax: cmp.Or(head, new(ast.File))}).findConditions()) > 0
}

// findConditions returns what must all hold for the file to be compiled.
func (f *File) findConditions() []string {
	conditions := platformSuffixes(filepath.Base(f.Name))
	if f.IsTest() {
		conditions = append(conditions, "go test")
	}
	if f.Translated || slices.ContainsFunc(f.Syntax.Imports, func(s *ast.ImportSpec) bool { return s.Path.Value == `"C"` }) {
		conditions = append(conditions, "cgo")
	}
	for _, group := range f.Syntax.Comments {
		if group.Pos() > f.Syntax.Package {
			break
		}
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil {
				conditions = appendConjuncts(conditions, expr)
			}
		}
	}
	return conditions
}

func appendConjuncts(list []string, expr constraint.Expr) []string {
	if and, ok := expr.(*constraint.AndExpr); ok {
		return appendConjuncts(appendConjuncts(list, and.X), and.Y)
	}
	return append(list, expr.String())
}

// platformSuffixes returns the operating system and architecture in a name like x_linux_arm.go.
func platformSuffixes(name string) []string {
	nowhere := build.Context{
		GOOS:     "none",
		GOARCH:   "none",
		OpenFile: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p")), nil },
	}
	words := strings.Split(strings.TrimSuffix(strings.TrimSuffix(name, ".go"), "_test"), "_")[1:]
	var suffixes []string
	for _, word := range slices.Backward(words[max(0, len(words)-2):]) {
		if anywhere, _ := nowhere.MatchFile("", "x_"+word+".go"); anywhere {
			break
		}
		suffixes = append(suffixes, word)
	}
	return suffixes
}
