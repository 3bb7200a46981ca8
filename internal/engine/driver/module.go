package driver

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/funclint/funclint/internal/engine/cache"
	"github.com/funclint/funclint/internal/engine/load"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// A Contribution is what the first pass over a target leaves for the second.
type Contribution struct {
	Facts []typeuse.Facts `json:",omitempty"`
	Leads []rule.Lead     `json:",omitempty"`
	// Partial means that some of the target's files could not be type-checked.
	Partial bool `json:",omitempty"`
}

// A module is all the packages of the main modules in one build, for the second pass.
//
// The first pass has left each package's facts and leads in the cache. From those
// alone the rules pick the groups of leads that may come to something, and only the
// packages that mention one are type-checked together. The result is cached by
// those packages' keys, so an edit elsewhere costs nothing here.
type module struct {
	*runner
	byPath    map[string]*load.Target
	importers map[string][]*load.Target // by the path that they or their tests import

	known   map[string]Contribution // by import path
	edits   map[string]int          // how often each package has been fixed in memory
	results map[cache.Key]*verdict
}

// newModule starts on the graph of r, whose job it cuts down to finding.
func newModule(r *runner) *module {
	m := &module{
		runner: r, byPath: map[string]*load.Target{}, importers: map[string][]*load.Target{},
		known: map[string]Contribution{}, edits: map[string]int{}, results: map[cache.Key]*verdict{},
	}
	for _, t := range r.graph.Targets {
		m.byPath[t.Path] = t
		for _, p := range t.Parts() {
			for _, imported := range p.Imports {
				m.importers[imported.Path] = append(m.importers[imported.Path], t)
			}
		}
	}
	return m
}

// A group is some leads that one fix may need, and all that the rules are shown with them.
type group struct {
	set      *rule.Set
	view     rule.Module
	members  []*load.Target  // the packages that mention the leads
	affected map[string]bool // those that declare the leads, and all that import them
	// blind is one of the affected that does not type-check, if there is one.
	blind string
	key   cache.Key
	*verdict
}

// A verdict is what the rules have to say about a group. It is what the cache holds.
type verdict struct {
	Findings []finding.Finding    `json:",omitempty"`
	Declined []finding.Finding    `json:",omitempty"`
	Sums     map[string]cache.Key // of the content of the files that the fixes change
	err      error                // a bug
}

// learn runs the first pass over those of targets that have not had it.
func (m *module) learn(ctx context.Context, targets []*load.Target) {
	targets = slices.DeleteFunc(slices.Clone(targets), func(t *load.Target) bool {
		_, known := m.known[t.Path]
		return known
	})
	found := make([]Contribution, len(targets))
	each(ctx, len(targets), func(i int) { found[i] = m.newWork(targets[i]).run().contribution() })
	for i, t := range targets {
		m.known[t.Path] = found[i]
	}
}

func (o *Outcome) contribution() Contribution {
	c := o.Before.Contribution
	c.Partial = c.Partial || len(o.Errors) > 0
	return c
}

// groups returns those that have one of the wanted leads, with the rules' verdicts.
func (m *module) groups(ctx context.Context, wanted []rule.Lead) []*group {
	if len(m.known) < len(m.byPath) {
		// Learn first from the packages whose text suggests them, and from the rest only if a group survives that.
		m.learn(ctx, m.naming(wanted))
		m.learn(ctx, m.naming(m.withSameMethod(wanted)))
		for _, g := range m.pick(wanted) {
			code, _ := m.linked(g)
			m.learn(ctx, m.targetsIn(code))
		}
	}
	groups := m.pick(wanted)
	m.decide(slices.DeleteFunc(slices.Clone(groups), m.lookUp))
	return groups
}

func (m *module) targetsIn(paths map[string]bool) []*load.Target {
	return slices.DeleteFunc(slices.Clone(m.graph.Targets), func(t *load.Target) bool { return !paths[t.Path] })
}

// naming returns the targets that declare one of leads or what it enters, spell its name, or declare the method of an interface.
func (m *module) naming(leads []rule.Lead) []*load.Target {
	paths := map[string]bool{}
	var words [][]byte
	for _, lead := range leads {
		paths[testedPath(lead.Name.Package())], paths[lead.Enters.Package()] = true, true
		if words = append(words, []byte(lead.Name.Short())); lead.Role == rule.Interface {
			words = append(words, []byte(") "+lead.Method+"("))
		}
	}
	for path := range m.dependents(paths) {
		t := m.byPath[path]
		if _, known := m.known[path]; known || t == nil || paths[path] {
			continue
		}
		for _, p := range t.Parts() {
			paths[path] = paths[path] || slices.ContainsFunc(p.Files, func(name string) bool {
				content, _ := os.ReadFile(name) // The first pass would report a failure.
				return slices.ContainsFunc(words, func(word []byte) bool { return bytes.Contains(content, word) })
			})
		}
	}
	return m.targetsIn(paths)
}

func testedPath(path string) string { return strings.TrimSuffix(path, "_test") }

// targetOf returns the target that has the package path, which may be that of its external tests.
func (m *module) targetOf(path string) *load.Target {
	return cmp.Or(m.byPath[path], m.byPath[testedPath(path)])
}

func (m *module) leads() (all []rule.Lead) {
	for _, t := range m.graph.Targets {
		all = append(all, m.known[t.Path].Leads...)
	}
	return all
}

func (m *module) withSameMethod(leads []rule.Lead) []rule.Lead {
	return slices.DeleteFunc(m.leads(), func(lead rule.Lead) bool {
		return !slices.ContainsFunc(leads, func(other rule.Lead) bool { return other.Method == lead.Method })
	})
}

// dependents returns the packages of paths, and those whose code or tests import one of them, directly or not.
func (m *module) dependents(paths map[string]bool) map[string]bool {
	found, expanded := map[string]bool{}, map[string]bool{}
	var visit func(path string)
	visit = func(path string) {
		found[path] = true
		if expanded[path] {
			return
		}
		expanded[path] = true
		for _, t := range m.importers[path] {
			if found[t.Path] = true; t.Plain != nil && t.Plain.Imports[path] != nil {
				visit(t.Path)
			}
		}
	}
	for path, in := range paths {
		if in {
			visit(path)
		}
	}
	return found
}

// linked returns the packages whose code, and those whose tests, can be in one program with the leads of g.
func (m *module) linked(g *group) (code, tests map[string]bool) {
	code = map[string]bool{}
	var visit func(p *load.Package)
	visit = func(p *load.Package) {
		for _, imported := range p.Imports {
			if imported.InMainModule() && !code[imported.Path] {
				code[imported.Path] = true
				visit(imported.Plain())
			}
		}
	}
	for _, t := range m.targetsIn(g.affected) {
		code[t.Path] = true
		for _, p := range t.Parts() {
			visit(p)
		}
	}
	return code, g.affected
}

// pick has each set of rules group the leads, and keeps the groups that have a wanted one.
func (m *module) pick(wanted []rule.Lead) []*group {
	var all []*typeuse.Facts
	for _, t := range m.graph.Targets {
		for i := range m.known[t.Path].Facts {
			all = append(all, &m.known[t.Path].Facts[i])
		}
	}
	facts, names, why := typeuse.NewGraph(all...), map[typeuse.Name]bool{}, false
	for _, lead := range wanted {
		names[lead.Name] = true
		if t := m.byPath[testedPath(lead.Name.Package())]; t != nil {
			settings, err := m.settings.For(t.Dir())
			why = why || err == nil && settings.Why
		}
	}
	var groups []*group
	for _, set := range m.Across {
		leads := slices.DeleteFunc(m.leads(), func(lead rule.Lead) bool { return lead.Set != set.Name })
		if len(leads) == 0 {
			continue
		}
		for _, members := range set.Group(leads, facts, why) {
			if slices.ContainsFunc(members, func(lead rule.Lead) bool { return names[lead.Name] }) {
				groups = append(groups, m.newGroup(set, members, facts))
			}
		}
	}
	return groups
}

func (m *module) newGroup(set *rule.Set, leads []rule.Lead, facts *typeuse.Graph) *group {
	g := &group{set: set, view: rule.Module{Leads: leads, Notices: map[typeuse.Name][]typeuse.Notice{}}}
	declaring, asked := map[string]bool{}, map[typeuse.Name]bool{}
	for _, lead := range leads {
		declaring[testedPath(lead.Name.Package())], asked[lead.Name] = true, true
		for _, e := range facts.Edges(lead.Name) {
			asked[e.Outer] = asked[e.Outer] || e.Converted
		}
	}
	g.affected = m.dependents(declaring)
	code, tests := m.linked(g)
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		if asked[name] && len(facts.Implementations(name)) > 0 {
			g.view.Notices[name] = facts.Notices(name, func(f *typeuse.Facts) bool {
				return tests[testedPath(f.Path)] || !f.Test && code[f.Path]
			})
		}
		if asked[name] && facts.Published(name) {
			g.view.Published = append(g.view.Published, name)
		}
	}
	for _, t := range m.targetsIn(g.affected) {
		if m.known[t.Path].Partial {
			g.blind = t.Path
		}
		if declaring[t.Path] || slices.ContainsFunc(m.known[t.Path].Facts, func(f typeuse.Facts) bool { return involves(f, leads) }) {
			g.members = append(g.members, t)
		}
	}
	return g
}

func involves(f typeuse.Facts, leads []rule.Lead) bool {
	return slices.ContainsFunc(leads, func(lead rule.Lead) bool { return f.Involves(lead.Name) })
}

// lookUp fills in the key of g, and its verdict if that is known.
func (m *module) lookUp(g *group) bool {
	h := hasher{sha256.New()}
	view, _ := json.Marshal(g.view) // It is plain data.
	h.add("group", string(view))
	for _, t := range g.members {
		key, _ := m.newWork(t).prepare() // The first pass has reported a failure.
		h.add(t.Path, strconv.Itoa(m.edits[t.Path]))
		if len(m.edits) == 0 {
			h.addKey(key)
		}
	}
	g.key = h.key()
	if g.verdict = m.results[g.key]; g.verdict == nil && m.keys != nil {
		if encoded, ok := m.summaries.get(g.key); ok && json.Unmarshal(encoded, &g.verdict) != nil {
			g.verdict = nil
		}
	}
	return g.verdict != nil
}

// decide type-checks the members of all groups together, and runs the rules on each group.
func (m *module) decide(groups []*group) {
	paths := map[string]bool{}
	groups = slices.DeleteFunc(groups, func(g *group) bool {
		g.verdict = &verdict{Sums: map[string]cache.Key{}}
		return slices.ContainsFunc(g.members, func(t *load.Target) bool { return m.known[t.Path].Partial })
	})
	for _, g := range groups {
		for _, t := range g.members {
			paths[t.Path] = true
		}
	}
	if len(paths) == 0 {
		return
	}
	all, err := m.graph.CheckTogether(m.targetsIn(paths))
	if errors.Is(err, load.ErrTangled) {
		return
	}
	read, cacheable := m.summaries.newReader(), m.keys != nil
	var units []*rule.Unit
	for _, checked := range all {
		defer checked.Release()
		w := &work{runner: m.runner, target: m.targetOf(checked.Path), read: read}
		var u *rule.Unit
		if _, err = w.prepare(); err == nil {
			u, err = w.unit(checked)
		}
		if err != nil {
			break
		}
		units, cacheable = append(units, u), cacheable && m.keys.unchanged(checked.Content)
	}
	for _, g := range groups {
		if g.err = err; err == nil {
			g.run(units)
		}
		m.results[g.key] = g.verdict
		if encoded, err := json.Marshal(g.verdict); cacheable && err == nil && g.err == nil && read.err == nil {
			read.put(g.key, encoded)
		}
	}
}

func (g *group) run(units []*rule.Unit) {
	units = slices.DeleteFunc(slices.Clone(units), func(u *rule.Unit) bool {
		return !slices.ContainsFunc(g.members, func(t *load.Target) bool { return t.Path == u.Types.Path() || t.Path+"_test" == u.Types.Path() })
	})
	program, result, err := rule.RunAcross(g.set, units, &g.view)
	if g.err = err; err != nil {
		return
	}
	for _, report := range result.Reports {
		g.Findings = append(g.Findings, finding.Across(program, report))
		for _, c := range report.Change {
			g.Sums[c.File.Name] = sha256.Sum256(c.File.Content())
		}
	}
	for _, report := range result.Declined {
		g.Declined = append(g.Declined, finding.Across(program, report))
	}
}
