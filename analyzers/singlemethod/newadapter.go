package singlemethod

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/flow"
	"github.com/funclint/funclint/internal/rule"
)

var newAdapterRule = &rule.Rule{
	Name:    "new-adapter",
	Summary: "structs that only carry a method into an interface share one new func adapter, if that is shorter",
	Why: "Interfaces such as io.Reader and http.RoundTripper come with no adapter. " +
		"Two lines declare one, and every throwaway implementation can then be a closure.",
	Before: `import "io"

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

type emptyReader struct{}

func (emptyReader) Read([]byte) (int, error) { return 0, io.EOF }

func drain(err error) {
	io.ReadAll(failingReader{err})
	io.ReadAll(emptyReader{})
}`,
	After: `import "io"

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func drain(err error) {
	io.ReadAll(readerFunc(func([]byte) (int, error) { return 0, err }))
	io.ReadAll(readerFunc(func([]byte) (int, error) { return 0, io.EOF }))
}`,
	Fix:    rule.SafeOrUnsafeFix,
	Safety: flowSafety,
	Nodes:  typeSpecs,
	Check:  func(c *rule.Context, at inspector.Cursor) { declareAdapter(c, at, true) },
}

var anyAdapterRule = &rule.Rule{
	Name:    "any-adapter",
	Summary: "a struct that only carries a method into an interface gets a new func adapter, even if that is no shorter",
	Why:     "The behaviour moves to where it is used, and the next implementation needs no type of its own.",
	Before: `import "io"

type zeroReader struct{}

func (zeroReader) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func pad(w io.Writer, n int64) {
	io.CopyN(w, zeroReader{}, n)
}`,
	After: `import "io"

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func pad(w io.Writer, n int64) {
	io.CopyN(w, readerFunc(func(p []byte) (int, error) {
		clear(p)
		return len(p), nil
	}), n)
}`,
	OptIn:  true,
	Fix:    rule.SafeOrUnsafeFix,
	Safety: flowSafety,
	Nodes:  typeSpecs,
	Check:  func(c *rule.Context, at inspector.Cursor) { declareAdapter(c, at, false) },
}

// A membership is what becomes of a carrier that lacks an adapter.
type membership struct {
	proposal *proposal
	shorter  bool
	err      error
}

func declareAdapter(c *rule.Context, at inspector.Cursor, shorter bool) {
	named := oneMethodStruct(c, at)
	if named == nil {
		return
	}
	s, name := surveyOf(c), at.Node().(*ast.TypeSpec).Name
	t, err := s.carrier(named)
	if err != nil || !s.lacksAdapter(t) {
		return
	}
	switch m := s.membership(t); {
	case m.err != nil:
		if shorter || !c.On("new-adapter") {
			c.Decline(name, m.err)
		}
	case m.proposal.carriers[0] == t && (m.shorter || !shorter):
		s.report(name, m.proposal)
	}
}

func (s *survey) lacksAdapter(t *carrier) bool {
	return t.conversion() != nil && s.existingAdapter(t) == nil && !s.goesWithInterface(t)
}

// membership plans the new adapters of the whole package, so that no two fixes declare the same one.
func (s *survey) membership(t *carrier) membership {
	if s.memberships == nil {
		s.memberships = map[*carrier]membership{}
		names := map[string]bool{}
		for _, kin := range s.withoutAdapter() {
			s.planAdapter(kin, names)
		}
	}
	return s.memberships[t]
}

// withoutAdapter returns the carriers that lack an adapter, in source order and grouped by method.
func (s *survey) withoutAdapter() [][]*carrier {
	var groups [][]*carrier
	byName := map[string][]int{}
	for at := range s.Inspector.Root().Preorder(typeSpecs...) {
		named := oneMethodStruct(s.Context, at)
		if named == nil {
			continue
		}
		t, err := s.carrier(named)
		if err != nil || !s.lacksAdapter(t) {
			continue
		}
		name := t.decl.Name.Name
		if i := slices.IndexFunc(byName[name], func(i int) bool { return types.Identical(groups[i][0].adapted(), t.adapted()) }); i >= 0 {
			groups[byName[name][i]] = append(groups[byName[name][i]], t)
		} else {
			byName[name] = append(byName[name], len(groups))
			groups = append(groups, []*carrier{t})
		}
	}
	return groups
}

// adapted returns the signature of the interface method that t implements.
func (t *carrier) adapted() *types.Signature {
	return flow.OnlyMethod(t.conversion().iface).Signature()
}

// planAdapter picks at most one fix that declares an adapter for kin. Those that
// it leaves out find the adapter there in the next round.
func (s *survey) planAdapter(kin []*carrier, names map[string]bool) {
	name, err := s.adapterName(kin[0], names)
	risks := map[*carrier]string{}
	var able []*carrier
	for _, t := range kin {
		why := err
		if verdict := s.interfaceVerdict(t); errors.Is(verdict, errUnseen) {
			why = verdict // A pass that sees the tests too may make a func type of the interface.
		}
		if why == nil {
			risks[t], why = s.adapterRisk(t, nil)
		}
		if why == nil {
			_, why = s.write(s.adapterProposal(name, []*carrier{t}, risks)).Finish()
		}
		if why == nil {
			able, why = append(able, t), errors.New("a new adapter would make the package no shorter: see singlemethod/any-adapter")
		}
		s.memberships[t] = membership{err: why}
	}
	chosen := s.chooseMembers(name, able, risks)
	if chosen.proposal == nil {
		return
	}
	names[name] = true
	for _, t := range able {
		s.memberships[t] = membership{err: fmt.Errorf("another fix declares its adapter first: %s", name)}
	}
	for _, t := range chosen.proposal.carriers {
		s.memberships[t] = chosen
	}
}

// chooseMembers prefers a safe fix to an unsafe one, and then a shorter package.
// Tests get an adapter of their own rather than add one to the package proper.
func (s *survey) chooseMembers(name string, able []*carrier, risks map[*carrier]string) membership {
	for _, safe := range []bool{true, false} {
		var longer *proposal
		for _, test := range []bool{false, true} {
			members := slices.DeleteFunc(slices.Clone(able), func(t *carrier) bool {
				return s.IsTest(t.spec.Pos()) != test || safe && risks[t] != ""
			})
			if len(members) == 0 {
				continue
			}
			host := members[0].spec.Pos()
			members = slices.DeleteFunc(members, func(t *carrier) bool { return !s.CompiledWith(host, t.spec.Pos()) })
			p := s.adapterProposal(name, members, risks)
			change, err := s.write(p).Finish()
			// A type that only wraps a func is an adapter already, in a clumsier form.
			if err == nil && (linesAdded(change) < 0 || slices.ContainsFunc(members, s.wrapsFunc)) {
				return membership{proposal: p, shorter: true}
			}
			if err == nil && longer == nil {
				longer = p
			}
		}
		if longer != nil && s.On("any-adapter") {
			return membership{proposal: longer}
		}
	}
	return membership{}
}

func (s *survey) adapterProposal(name string, members []*carrier, risks map[*carrier]string) *proposal {
	p := &proposal{carriers: members, target: target{declare: name}}
	for _, t := range members {
		p.addRisk(risks[t])
	}
	verb := "carries"
	if len(members) > 1 {
		verb = "carry"
	}
	p.message = fmt.Sprintf("%s only %s %s; declare the adapter %s and use a func", listNames(members), verb, members[0].decl.Name.Name, name)
	return p
}

// listNames names the carriers for a message, as "a, b and c" or "a, b and 5 more types".
func listNames(all []*carrier) string {
	var names []string
	for _, t := range all[:min(len(all), 3)] {
		names = append(names, t.name())
	}
	last := len(names) - 1
	if len(all) > 3 {
		names[last] = fmt.Sprintf("%d more types", len(all)-last)
	}
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// adapterName returns a free name such as readerFunc or readFunc.
func (s *survey) adapterName(t *carrier, taken map[string]bool) (string, error) {
	bases := []string{t.decl.Name.Name}
	if iface, ok := types.Unalias(t.conversion().iface).(*types.Named); ok {
		bases = slices.Insert(bases, 0, iface.Obj().Name())
	}
	top := s.File(t.spec.Pos()).Syntax.Name.End()
	for _, base := range bases {
		if name := unexported(base) + "Func"; !taken[name] && s.NewFix().FreshName(top, name) == name {
			return name, nil
		}
	}
	return "", fmt.Errorf("the adapter's name is taken: %sFunc", unexported(bases[0]))
}

// linesAdded returns by how many lines of code change makes the package grow.
func linesAdded(change edit.Change) int {
	added := 0
	for _, c := range change {
		content := c.File.Content()
		for _, e := range c.Edits {
			before := content[bytes.LastIndexByte(content[:e.Start], '\n')+1 : e.Start]
			after, _, _ := bytes.Cut(content[e.End:], []byte("\n"))
			added += codeLines(slices.Concat(before, []byte(e.Text), after)) - codeLines(slices.Concat(before, content[e.Start:e.End], after))
		}
	}
	return added
}

func codeLines(content []byte) int {
	n := 0
	for line := range bytes.Lines(content) {
		if line = bytes.TrimSpace(line); len(line) > 0 && !bytes.HasPrefix(line, []byte("//")) {
			n++
		}
	}
	return n
}

// adapterDecl returns the declarations of the new adapter, as they read in place of t.
func (w *writer) adapterDecl(t *carrier) string {
	pos, sig := t.spec.Pos(), t.adapted()
	funcType := w.fix.Type(pos, sig)
	taken := map[string]bool{}
	pick := func(names ...string) string {
		for _, name := range names {
			if name != "" && name != "_" && !taken[name] {
				taken[name] = true
				return name
			}
		}
		return "arg" + strconv.Itoa(len(taken))
	}
	var params, args []string
	for i := range sig.Params().Len() {
		param := sig.Params().At(i)
		typeText := w.fix.Type(pos, param.Type())
		name := pick(param.Name(), t.signature().Params().At(i).Name(), initial(typeText), "arg"+strconv.Itoa(i))
		arg := name
		if sig.Variadic() && i == sig.Params().Len()-1 {
			typeText, arg = "..."+strings.TrimPrefix(typeText, "[]"), name+"..."
		}
		params, args = append(params, name+" "+typeText), append(args, arg)
	}
	receiver := pick("f", "fn", "call")
	results := strings.TrimPrefix(w.fix.Type(pos, types.NewSignatureType(nil, nil, nil, nil, sig.Results(), false)), "func()")
	body := fmt.Sprintf("%s(%s)", receiver, strings.Join(args, ", "))
	if results != "" {
		body = "return " + body
	}
	return fmt.Sprintf("type %s %s\n\nfunc (%s %[1]s) %[4]s(%s)%s { %s }",
		w.target.declare, funcType, receiver, t.decl.Name.Name, strings.Join(params, ", "), results, body)
}

// initial returns a one-letter name for a variable of the given type: r for *http.Request.
func initial(typeText string) string {
	name := strings.TrimLeft(typeText[strings.LastIndexAny(typeText, ".]")+1:], "*<-")
	for _, r := range strings.ToLower(name) {
		if unicode.IsLetter(r) {
			return string(r)
		}
	}
	return ""
}
