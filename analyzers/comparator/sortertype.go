package comparator

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var sorterTypeRule = &rule.Rule{
	Name:    "sorter-type",
	Summary: "a type that only implements sort.Interface can be a comparison function",
	Why: "Of Len, Less and Swap, only Less says anything. With slices.SortFunc the order stands " +
		"where it is used, or in one function if it is used often, and the type goes.",
	Before: `import "sort"

type Member struct{ Age int }

type byAge []Member

func (s byAge) Len() int           { return len(s) }
func (s byAge) Less(i, j int) bool { return s[i].Age < s[j].Age }
func (s byAge) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

func OldestFirst(club []Member) {
	sort.Stable(sort.Reverse(byAge(club)))
}`,
	After: `import (
	"cmp"
	"slices"
)

type Member struct{ Age int }

func OldestFirst(club []Member) {
	slices.SortStableFunc(club, func(a, b Member) int { return cmp.Compare(b.Age, a.Age) })
}`,
	Go:     "go1.21",
	Fix:    rule.SafeOrUnsafeFix,
	Safety: safety,
	Nodes:  []ast.Node{(*ast.FuncDecl)(nil)},
	Check:  sorterType,
}

// sorterType rewrites every sort.Sort(byKey(s)) and deletes byKey.
func sorterType(c *rule.Context, at inspector.Cursor) {
	named, ok := receiverOfLess(c, at.Node().(*ast.FuncDecl))
	if !ok || !hasSortMethods(named) || isAboutSorting(c.Types) {
		return
	}
	name, ok := c.Def(named.Obj())
	if !ok {
		return
	}
	spec := name.Parent().Node().(*ast.TypeSpec)
	r, err := newRemoval(c, name.Parent(), named)
	if err == nil {
		err = r.write()
	}
	if err != nil {
		c.Decline(spec.Name, err)
		return
	}
	c.Report(rule.Finding{
		At:      spec.Name,
		Message: fmt.Sprintf("%s exists only to be sorted; use slices.%s", spec.Name.Name, r.successor),
		Fix:     r.fix,
		Risk:    r.risk,
	})
}

// receiverOfLess returns the type of which decl is the method Less.
func receiverOfLess(c *rule.Context, decl *ast.FuncDecl) (*types.Named, bool) {
	if decl.Recv == nil || decl.Name.Name != "Less" || decl.Type.Params.NumFields() != 2 {
		return nil, false
	}
	named := receiverOf(c.Info.Defs[decl.Name])
	return named, named != nil
}

// A removal is the fix that does away with a sorter, or with its methods for sorting.
type removal struct {
	*sorter
	*uses
	fix       *edit.Fix
	risk      string
	successor string
}

func newRemoval(c *rule.Context, spec inspector.Cursor, named *types.Named) (*removal, error) {
	s, err := parseSorter(c, spec, named)
	if err != nil {
		return nil, err
	}
	u, err := s.findUses()
	return &removal{sorter: s, uses: u, fix: c.NewFix()}, err
}

func (r *removal) write() error {
	// A trial, on a fix of its own, shows what kind of function there is to write.
	trial, err := r.comparison(r.NewFix(), r.sites[0], false)
	if err != nil {
		return err
	}
	isShared := len(r.sites) > 1 && !trial.natural && trial.value == ""
	name := ""
	switch {
	case isShared && len(r.others) == 0:
		name = r.declareFunction()
	case isShared && !trial.isOneLine():
		return errors.New("the result would be longer: each sort would repeat the comparison")
	default:
		r.moveComments()
	}
	for _, site := range r.sites {
		if err := r.rewrite(site, name); err != nil {
			return err
		}
	}
	r.deleteTheRest()
	return nil
}

// comparison writes the function for one site.
func (r *removal) comparison(fix *edit.Fix, site *site, reversed bool) (function, error) {
	w := &writer{less: r.less, fix: fix, dest: site.call.Node().Pos(), stable: site.next == stable, reversed: reversed, forSorter: true}
	subst, fixed, err := r.otherFields(site)
	if err != nil {
		return function{}, err
	}
	w.subst = subst
	f, err := w.function()
	if err == nil && !f.natural {
		err = r.less.canCopy()
	}
	risk, disturbed := r.less.disturbance(fixed)
	f.risk = cmp.Or(f.risk, risk)
	return f, cmp.Or(err, disturbed)
}

// rewrite replaces the call of site by one with the named function, or with a literal for "".
func (r *removal) rewrite(site *site, name string) error {
	call := site.call.Node().(*ast.CallExpr)
	slice := r.Text(site.slice)
	if site.whole {
		slice = r.selectFrom(site.slice, r.field)
	}
	f := function{value: name}
	switch {
	case name == "":
		var err error
		if f, err = r.comparison(r.fix, site, site.reversed); err != nil {
			return err
		}
	case r.Lookup(call.Pos(), name) != nil:
		return errors.New("a name means something else there: " + name)
	case site.reversed:
		f = backwards(r.Context, r.fix, call.Pos(), r.less.elem, name)
	}
	r.risk = cmp.Or(r.risk, f.risk)

	successor, args := site.next.natural, slice
	if !f.natural {
		successor = site.next.withFunc
		args += ", " + f.argument(r.Context, r.fix, call, "slices."+successor+"("+slice+", ", true)
	}
	r.successor = cmp.Or(r.successor, successor)
	r.fix.ReplaceNode(call, r.fix.Qualify(call.Pos(), "slices", successor)+"("+args+")")
	return nil
}

// declareFunction puts a comparison function in the place of Less, and returns its name.
func (r *removal) declareFunction() string {
	decl := r.less.fn.Node().(*ast.FuncDecl)
	name := r.fix.FreshName(decl.Pos(), r.functionName())
	w := &writer{less: r.less, fix: r.fix, dest: decl.Pos(), stable: true, forSorter: true}
	f, err := w.function()
	r.fix.Fail(err)
	risk, _ := r.less.disturbance(nil)
	r.risk = cmp.Or(f.risk, risk)

	from := decl.Pos()
	if decl.Doc != nil {
		from = decl.Doc.Pos()
	}
	r.fix.Replace(from, decl.End(), r.gap(inspector.Cursor.PrevSibling)+r.documentation(name)+f.text(name, "")+r.gap(inspector.Cursor.NextSibling))
	r.methods = slices.DeleteFunc(r.methods, func(m inspector.Cursor) bool { return m == r.less.fn })
	return name
}

// gap returns a line break if a method that stays would otherwise touch the new function on one side.
func (r *removal) gap(step func(inspector.Cursor) (inspector.Cursor, bool)) string {
	for at := r.less.fn; slices.Contains(r.methods, at); {
		next, ok := step(at)
		if !ok || r.Line(max(at.Node().Pos(), next.Node().Pos()))-r.Line(min(at.Node().End(), next.Node().End())) > 1 {
			return ""
		}
		if _, isFunc := next.Node().(*ast.FuncDecl); isFunc && !slices.Contains(r.methods, next) {
			return "\n"
		}
		at = next
	}
	return ""
}

// functionName returns compareByAge for byAge. No other sorter's fix picks the same.
func (r *removal) functionName() string {
	name := r.named.Obj().Name()
	upper := capitalised(name)
	if upper != name && r.Types.Scope().Lookup(upper) != nil {
		return name + "Order"
	}
	return "compare" + upper
}

func capitalised(name string) string {
	initial, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(initial)) + name[size:]
}

func (r *removal) deleteTheRest() {
	r.deleteSpec(r.spec)
	for _, method := range r.methods {
		r.fix.Delete(method.Node())
	}
	for _, guard := range r.guards {
		for _, group := range commentsOn(guard) {
			if isBoilerplate(group, r.named.Obj().Name()) {
				r.fix.DropComment(group)
			}
		}
		r.deleteSpec(guard)
	}
	for _, stmt := range r.temporaries {
		r.fix.Delete(stmt.Node())
	}
	for _, name := range r.retyped {
		if name.ParentEdgeKind() == edge.CallExpr_Fun {
			conversion := name.Parent().Node().(*ast.CallExpr)
			r.fix.ReplaceNode(conversion, r.Text(conversion.Args[0]))
		} else {
			r.fix.ReplaceNode(name.Node(), r.fix.Type(name.Node().Pos(), r.less.slice))
		}
	}
}

// deleteSpec deletes a spec, and its declaration if that has no other.
func (r *removal) deleteSpec(spec inspector.Cursor) {
	if decl := spec.Parent(); len(decl.Node().(*ast.GenDecl).Specs) == 1 {
		spec = decl
	}
	r.fix.Delete(spec.Node())
}

// receiverOf returns the named type of which obj is a method, or nil.
func receiverOf(obj types.Object) *types.Named {
	if fn, ok := obj.(*types.Func); ok && fn.Signature().Recv() != nil {
		if named, ok := typekind.Pointee(fn.Signature().Recv().Type()).(*types.Named); ok {
			return named.Origin()
		}
	}
	return nil
}
