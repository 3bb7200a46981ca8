package loopfilter

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/helper"
	gosource "github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/rule"
)

var errNoPipeline = errors.New("no pipeline is configured: `funclint init` adds one")

// A pipeline is the package whose helpers the fixes of this package may call.
type pipeline struct {
	*helper.Package
	err error // why they may not
}

// pipeline returns the configured package or, if there is none, the one that `funclint init` would write.
func (p *pass) pipeline() *pipeline {
	return rule.Shared(p.Context, func(c *rule.Context) *pipeline {
		if c.Settings.Pipeline == "" {
			return &pipeline{Package: helper.Seq}
		}
		pkg := c.Settings.Helpers(c.Dir)
		switch {
		case pkg == nil:
			return &pipeline{err: errors.New("the pipeline is not a package that this module can import: " + c.Settings.Pipeline)}
		case pkg.Imports[c.Types.Path()]:
			return &pipeline{err: errors.New("an import would form a cycle: " + pkg.Path)}
		case pkg.Initialises && !slices.ContainsFunc(c.Files, func(file *gosource.File) bool { return !file.IsTest() && imports(file, pkg.Path) }):
			return &pipeline{err: errors.New("to import the pipeline would run its initialisers: " + pkg.Path)}
		}
		return &pipeline{pkg, c.CanImport(pkg.Path)}
	})
}

func imports(file *gosource.File, path string) bool {
	return slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool { return gosource.ImportPath(spec) == path })
}

// pointlessWithoutPipeline lets a rule that needs a pipeline skip its matching
// in a host that never says what `funclint init` would make possible.
func (p *pass) pointlessWithoutPipeline() bool {
	return p.Settings.Pipeline == "" && p.Settings.BesideModernize
}

// helpers returns those of the pipeline's functions for job that can stand for
// the lifted code, the plainest first. value is the type of what that makes of an element, if anything.
func (f *lifted) helpers(job helper.Job, value types.Type) ([]*helper.Func, error) {
	pipeline := f.pipeline()
	if pipeline.err != nil {
		return nil, pipeline.err
	}
	if !f.usesKey && !f.usesElement() {
		return nil, errors.New("it does not use the elements")
	}
	var found []*helper.Func
	why := errors.New("the pipeline has no function for it")
	for _, h := range pipeline.Funcs {
		switch {
		case h.Job != job || !h.Accepts(f.keyType, f.elem, value):
		case f.usesKey && h.Index == helper.NoIndex:
			why = fmt.Errorf("it uses the index: %s", f.key.Name())
		case h.Rereads && f.kind == fromMap && !equalsItself(f.keyType):
			why = fmt.Errorf("the key may be NaN, whose value %s.%s loses", pipeline.Name, h.Name)
		case h.Rereads && f.kind != fromMap && f.mayWriteElements():
			why = f.mayChange(f.from)
		default:
			found = append(found, h)
		}
	}
	if len(found) == 0 {
		return nil, why
	}
	slices.SortStableFunc(found, func(a, b *helper.Func) int { return int(min(a.Index, 1) - min(b.Index, 1)) })
	return found, nil
}

// helperWriter returns a writer for the plainest function that does job.
func (f *lifted) helperWriter(job helper.Job, value types.Type) (*writer, error) {
	found, err := f.helpers(job, value)
	if err != nil {
		return nil, err
	}
	return f.writerFor(found[0]), nil
}

func (f *lifted) writerFor(h *helper.Func) *writer {
	w := f.writer([...]parameters{helper.NoIndex: passElement, helper.IndexFirst: passEntry, helper.IndexLast: passElementAndIndex}[h.Index])
	w.helper = h
	return w
}

// pipe writes a call of the writer's helper on the source.
func (w *writer) pipe(result types.Type, funcs ...closure) call {
	pipeline := w.pipeline()
	name := pipeline.Name + "." + w.helper.Name
	if !w.awaitsInit() {
		name = w.fix.QualifyIn(w.stmt.Pos(), pipeline.Path, pipeline.Name, w.helper.Name)
	}
	return newCall(name, result, []string{w.collection()}, funcs...)
}

// awaitsInit reports whether the writer's helper is one that the module does not have yet.
func (w *writer) awaitsInit() bool { return w.helper != nil && w.Settings.Pipeline == "" }
