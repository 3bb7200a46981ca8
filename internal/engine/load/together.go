package load

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"
)

// CheckTogether type-checks targets in full, with their tests, such that each sees the
// others' own objects and not their outlines. A package that lies between two of
// them is outlined anew. The caller must release each result.
//
// Tests are added to their packages once all else has been checked, since those
// of two packages may each import the other. But go/types cannot add a method
// to a generic type that is in use, so tests that declare one are checked with their package.
func (g *Graph) CheckTogether(targets []*Target) ([]*Checked, error) {
	j := &joint{members: map[string]*member{}, copies: map[*Package]*Package{}}
	for _, t := range targets {
		if widest := cmp.Or(t.Internal, t.Plain); widest != nil {
			m := &member{Checked: &Checked{Package: new(*widest), Content: map[string][]byte{}}}
			m.outline = sync.OnceValue(m.checkCode)
			j.members[t.Path] = m
		}
	}
	var all []*Checked
	var errs []error
	var wg sync.WaitGroup
	for _, m := range j.members {
		wg.Go(func() { m.unparsed = m.parse(nil) })
	}
	wg.Wait()
	var whole []*member
	for _, t := range targets {
		if m := j.members[t.Path]; m != nil && m.unparsed == nil && m.testsExtendGenerics() {
			if slices.ContainsFunc(whole, func(earlier *member) bool { return earlier.testsLeadTo(t) }) {
				m.unparsed = ErrTangled
			}
			m.atOnce, whole = true, append(whole, m)
		}
	}
	for _, m := range j.members {
		j.rewire(m.Package)
	}
	for _, m := range j.members {
		wg.Go(func() { m.outline() })
	}
	wg.Wait()
	for _, t := range targets {
		if m := j.members[t.Path]; m != nil {
			all, errs = append(all, m.Checked), append(errs, m.checkTests())
		}
	}
	for _, t := range targets {
		if t.External != nil && errors.Join(errs...) == nil {
			external := new(*t.External)
			j.rewire(external)
			checked, err := external.Check(nil)
			if errs = append(errs, err); err == nil {
				all = append(all, checked)
			}
		}
	}
	if err := errors.Join(errs...); err != nil {
		for _, checked := range all {
			checked.Release()
		}
		return nil, err
	}
	return all, nil
}

// ErrTangled means that some packages cannot be checked together, though each is sound.
var ErrTangled = errors.New("their tests import each other and add methods to generic types")

// A joint is the packages that are being checked together.
type joint struct {
	members map[string]*member // by import path
	copies  map[*Package]*Package
}

// rewire gives p, a copy, the imports that it has in the joint check.
func (j *joint) rewire(p *Package) {
	p.Imports = maps.Clone(p.Imports)
	for path, imported := range p.Imports {
		p.Imports[path] = j.copyOf(imported.Plain())
	}
	for path, m := range j.members {
		if p.Imports[path] == nil && path != p.Path {
			p.Imports[path] = m.Package // A fix may have added the import.
		}
	}
}

// copyOf returns p itself, unless it is a member or leads to one.
func (j *joint) copyOf(p *Package) *Package {
	if m := j.members[p.Path]; m != nil {
		return m.Package
	}
	if j.copies[p] != nil || p.Standard {
		return cmp.Or(j.copies[p], p)
	}
	j.copies[p] = p
	for path, imported := range p.Imports {
		if copied := j.copyOf(imported); copied != imported {
			if j.copies[p] == p {
				j.copies[p] = new(*p)
				j.copies[p].Imports = maps.Clone(p.Imports)
				j.copies[p].forget()
			}
			j.copies[p].Imports[path] = copied
		}
	}
	return j.copies[p]
}

// A member is a package that is checked in two steps.
type member struct {
	*Checked
	checker *types.Checker
	tests   []*ast.File
	faults  []error

	unparsed error
	atOnce   bool // its tests are checked in the first step
}

// testsExtendGenerics reports whether a test file declares a method of a generic type that no test file declares.
func (m *member) testsExtendGenerics() bool {
	declared, extended := map[string]bool{}, map[string]bool{}
	for i, file := range m.Syntax {
		if !isTestFile(m.Files[i]) {
			continue
		}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.TypeSpec:
				declared[n.Name.Name] = true
			case *ast.FuncDecl:
				if n.Recv != nil && len(n.Recv.List) > 0 {
					if name, _, generic := strings.Cut(types.ExprString(n.Recv.List[0].Type), "["); generic {
						extended[strings.TrimLeft(name, "(*")] = true
					}
				}
				return false
			}
			return true
		})
	}
	return slices.ContainsFunc(slices.Collect(maps.Keys(extended)), func(name string) bool { return !declared[name] })
}

func (m *member) testsLeadTo(t *Target) bool {
	return t.Plain != nil && slices.ContainsFunc(m.SortedImports(), func(p *Package) bool { return p.leadsTo(t.Plain, map[*Package]bool{}) })
}

func (m *member) checkCode() outline {
	if m.unparsed != nil {
		return outline{fault: m.unparsed}
	}
	var code []*ast.File
	for i, file := range m.Syntax {
		if isTestFile(m.Files[i]) && !m.atOnce {
			m.tests = append(m.tests, file)
		} else {
			code = append(code, file)
		}
	}
	_ = m.loadImports(code) // An error there matters only if it causes one here.
	conf := m.typesConfig(func(err error) { m.faults = append(m.faults, errors.New(err.Error())) })
	conf.GoVersion = m.GoVersion()
	generated, err := m.useCgo(conf, code)
	if err != nil {
		return outline{fault: err}
	}
	m.Types, m.Info = types.NewPackage(m.Path, ""), m.newInfo()
	m.checker = types.NewChecker(conf, m.graph.Fset, m.Types, m.Info)
	m.graph.limit(func() { _ = m.checker.Files(slices.Concat(code, generated)) }) // conf.Error has had the errors.
	return outline{types: m.Types, fault: errors.Join(m.faults...)}
}

func (m *member) checkTests() error {
	if err := m.outline().fault; err != nil || len(m.tests) == 0 {
		return err
	}
	_ = m.loadImports(m.tests)
	_ = m.checker.Files(m.tests)
	return errors.Join(m.faults...)
}
