package load

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/parser"
	"go/types"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/funclint/funclint/internal/proof/source"
)

// An outline is a package as its importers see it.
type outline struct {
	types *types.Package
	// fault is the first error in the declarations of the package or of a dependency.
	fault error
}

func (p *Package) forget() { p.outline = sync.OnceValue(p.checkOutline) }

// Types returns the package's declarations, and the first error in them or in a dependency's.
func (p *Package) Types() (*types.Package, error) {
	o := p.outline()
	return o.types, o.fault
}

// loadImports checks the outlines of what files import, in parallel, and returns
// the first fault among them. Afterwards the importer never has to wait.
func (p *Package) loadImports(files []*ast.File) error {
	var paths []string
	for _, file := range files {
		for _, spec := range file.Imports {
			if path := source.ImportPath(spec); path != "C" {
				paths = append(paths, path)
			}
		}
	}
	slices.Sort(paths)
	paths = slices.Compact(paths)
	faults := make([]error, len(paths))
	var wg sync.WaitGroup
	for i, path := range paths {
		wg.Go(func() {
			if imported := p.Imports[path]; imported != nil {
				faults[i] = imported.outline().fault
			} else {
				_, _ = importer{p}.Import(path) // The go command has not listed it. The check reports a failure.
			}
		})
	}
	wg.Wait()
	return cmp.Or(faults...)
}

func (p *Package) checkOutline() outline {
	if p.Path == "unsafe" {
		return outline{types: types.Unsafe}
	}
	if p.fault != nil && len(p.Files) == 0 {
		return outline{fault: p.fault}
	}
	o, inherited := p.checkDeclarations(p.outlineSyntax())
	if o.fault != nil && inherited == nil {
		// The message should point into the real file.
		o, inherited = p.checkDeclarations(p.parseDeclarations(func(content []byte) []byte { return content }))
	}
	o.fault = cmp.Or(inherited, o.fault)
	return o
}

// declarations are the syntax of an outline, and the first error in it.
type declarations struct {
	files []*ast.File
	fault error
}

func (p *Package) outlineSyntax() declarations {
	if p.shared != nil {
		return p.shared()
	}
	return p.parseDeclarations(Outline)
}

// parseDeclarations returns as much of what reduce leaves of each file as importers can reach.
func (p *Package) parseDeclarations(reduce func([]byte) []byte) (d declarations) {
	p.graph.limit(func() {
		content := buffers.Get().(*bytes.Buffer)
		defer buffers.Put(content)
		for _, name := range p.Files {
			if err := p.graph.readInto(content, name); err != nil {
				d.fault = cmp.Or(d.fault, err)
				continue
			}
			file, err := parser.ParseFile(p.graph.Fset, name, reduce(content.Bytes()), parser.SkipObjectResolution)
			d.files, d.fault = append(d.files, file), cmp.Or(d.fault, err)
		}
		d.files = prune(d.files, p.nameOfImport)
	})
	return d
}

func (p *Package) checkDeclarations(d declarations) (o outline, inherited error) {
	files := slices.Clip(d.files)
	o.fault = d.fault
	fail := func(err error) { o.fault = cmp.Or(o.fault, err) }
	conf := p.typesConfig(fail)
	conf.IgnoreFuncBodies = true
	if p.Standard && !strings.HasPrefix(p.Path, "cmd/") && slices.ContainsFunc(files, importsC) {
		// No standard package exports a C type, so there is no need to run cgo.
		conf.FakeImportC, conf.Error = true, func(error) {}
	} else if generated, err := p.useCgo(conf, files); err != nil {
		fail(err)
	} else {
		files = append(files, generated...)
	}
	inherited = p.loadImports(files)
	p.graph.limit(func() {
		o.types, _ = conf.Check(p.Path, p.graph.Fset, files, nil) // conf.Error has had the errors.
	})
	return o, inherited
}

func (p *Package) nameOfImport(path string) string {
	if imported := p.Imports[path]; imported != nil {
		return imported.Name
	} else if path == "C" {
		return path
	}
	return ""
}

// buffers hold source that is only passing through.
var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// readInto is [ReadInto] for a file as the graph has it.
func (g *Graph) readInto(buffer *bytes.Buffer, name string) error {
	if content, ok := g.Request.Overlay[name]; ok {
		buffer.Reset()
		buffer.Write(content)
		return nil
	}
	return ReadInto(buffer, g.OnDisk(name))
}

// ReadInto replaces what buffer holds by the content of a file.
func ReadInto(buffer *bytes.Buffer, name string) error {
	// With O_NONBLOCK, which files ignore, package os makes four system calls fewer.
	file, err := os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	buffer.Reset()
	_, err = buffer.ReadFrom(file)
	return err
}

// limit runs f when a processor is free, so that few syntax trees exist at once.
// f must not wait for another package.
func (g *Graph) limit(f func()) {
	g.cpu <- struct{}{}
	defer func() { <-g.cpu }()
	f()
}

func (p *Package) typesConfig(report func(error)) *types.Config {
	return &types.Config{Importer: importer{p}, Sizes: p.graph.Sizes, Error: report}
}

type importer struct{ from *Package }

func (i importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	p, err := i.from.Find(path)
	if err != nil {
		return nil, err
	}
	if p.Path == i.from.Path || i.from.Imports[path] == nil && p.DependsOn(i.from) {
		return nil, errImportCycle
	}
	o := p.outline()
	if o.types == nil {
		return nil, o.fault
	}
	return o.types, nil
}
