package sorter

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/comparator/internal/less"
	"github.com/funclint/funclint/internal/edit"
	"github.com/funclint/funclint/internal/rule"
)

// A Removal is the fix that does away with a sorter.
type Removal struct {
	*sorter
	*uses
	Joint     *edit.Joint
	Fix       *edit.Fix // the part of Joint in the sorter's own package
	Risk      string
	Successor string // the function of package slices that the first sort calls
}

// Remove writes the fix that sorts without named, which spec declares.
func Remove(c *rule.Context, spec inspector.Cursor, named *types.Named) (*Removal, error) {
	s, err := parseSorter(c, spec, named)
	if err != nil {
		return nil, err
	}
	r := &Removal{sorter: s, Joint: edit.NewJoint(c.Program)}
	r.Fix = r.Joint.At(spec.Node().Pos())
	if r.uses, err = s.findUses(); err == nil {
		err = s.checkSites(r.uses)
	}
	if err != nil {
		return nil, err
	}
	return r, r.write()
}

// CountSorts says how often the packages in view sort named, if they have no other use for it.
func CountSorts(c *rule.Context, spec inspector.Cursor, named *types.Named) (int, error) {
	s, err := parseSorter(c, spec, named)
	if err != nil {
		return 0, err
	}
	u, err := s.findUses()
	if err != nil {
		return 0, err
	}
	return len(u.sites), nil
}

// isAbroad reports whether another package than the sorter's has the site.
func (r *Removal) isAbroad(site *Site) bool { return r.File(site.Call.Node().Pos()) == nil }

func (r *Removal) write() error {
	// A trial, on a fix of its own, shows what kind of function there is to write.
	abroad := slices.ContainsFunc(r.sites, r.isAbroad)
	trial, err := r.comparisonAt(r.NewFix(), r.sites[0], false)
	if err != nil {
		return err
	}
	isShared := (abroad || len(r.sites) > 1 && trial.Value == "") && !trial.Natural
	name := ""
	switch {
	case isShared && len(r.others) == 0:
		name = r.declareFunction()
	case isShared && !trial.IsOneLine():
		return errors.New("the result would be longer: each sort would repeat the comparison")
	case abroad && slices.ContainsFunc(r.sites, func(site *Site) bool { return site.Reversed }):
		return errors.New("the comparison would move to another package: one of the sorts is reversed")
	case abroad && r.documentation("") != "":
		return errors.New("a comment describes the type: it cannot move to another package, so delete it first")
	case !abroad:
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

// comparisonAt writes the function for one site.
func (r *Removal) comparisonAt(fix *edit.Fix, site *Site, reversed bool) (less.Comparison, error) {
	subst, fixed, err := r.otherFields(site)
	if err != nil {
		return less.Comparison{}, err
	}
	dest := site.Call.Node().Pos()
	if r.isAbroad(site) {
		dest = r.order.Decl.Node().Pos() // Only the natural order is written there, and it names nothing.
	}
	return r.order.Comparison(less.Use{
		Fix: fix, Dest: dest, Subst: subst, Fixed: fixed,
		Stable: site.Next == Stable, Reversed: reversed, ForSorter: true,
	})
}

// rewrite replaces the call of site by one with the named function, or with a literal for "".
func (r *Removal) rewrite(site *Site, name string) error {
	call := site.Call.Node().(*ast.CallExpr)
	there, fix := r.In(call.Pos()), r.Joint.At(call.Pos())
	slice := there.Text(site.slice)
	if name != "" && r.isAbroad(site) {
		name = fix.QualifyIn(call.Pos(), r.Types.Path(), r.Types.Name(), name)
	}
	if site.whole {
		slice = r.selectFrom(site.slice, r.field)
	}
	f := less.Comparison{Value: name}
	switch {
	case name == "":
		var err error
		if f, err = r.comparisonAt(r.Fix, site, site.Reversed); err != nil {
			return err
		}
	case there.Lookup(call.Pos(), name) != nil:
		return errors.New("a name means something else there: " + name)
	case site.Reversed:
		f = less.Backwards(there, fix, call.Pos(), r.order.Elem, name)
	}
	r.Risk = cmp.Or(r.Risk, f.Risk)

	successor, args := site.Next.Natural, slice
	if !f.Natural {
		successor = site.Next.WithFunc
		args += ", " + f.Argument(there, fix, call, "slices."+successor+"("+slice+", ", true)
	}
	r.Successor = cmp.Or(r.Successor, successor)
	fix.ReplaceNode(call, fix.Qualify(call.Pos(), "slices", successor)+"("+args+")")
	return nil
}

// declareFunction puts a comparison function in the place of Less, and returns its name.
func (r *Removal) declareFunction() string {
	decl := r.order.Decl.Node().(*ast.FuncDecl)
	name := r.Fix.FreshName(decl.Pos(), r.functionName())
	f, err := r.order.Comparison(less.Use{Fix: r.Fix, Dest: decl.Pos(), Stable: true, ForSorter: true})
	r.Fix.Fail(err)
	r.Risk = f.Risk

	from := decl.Pos()
	if decl.Doc != nil {
		from = decl.Doc.Pos()
	}
	r.Fix.Replace(from, decl.End(), r.gap(inspector.Cursor.PrevSibling)+r.documentation(name)+f.Text(name)+r.gap(inspector.Cursor.NextSibling))
	r.methods = slices.DeleteFunc(r.methods, func(m inspector.Cursor) bool { return m == r.order.Decl })
	return name
}

// gap returns a line break if a method that stays would otherwise touch the new function on one side.
func (r *Removal) gap(step func(inspector.Cursor) (inspector.Cursor, bool)) string {
	for at := r.order.Decl; slices.Contains(r.methods, at); {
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
func (r *Removal) functionName() string {
	name := r.named.Obj().Name()
	upper := capitalised(name)
	if slices.ContainsFunc(r.sites, r.isAbroad) {
		return "Compare" + upper
	}
	if upper != name && r.Types.Scope().Lookup(upper) != nil {
		return name + "Order"
	}
	return "compare" + upper
}

func capitalised(name string) string {
	initial, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(initial)) + name[size:]
}

func (r *Removal) deleteTheRest() {
	r.deleteSpec(r.spec)
	for _, method := range r.methods {
		r.Joint.Delete(method.Node())
	}
	for _, guard := range r.guards {
		for _, group := range commentsOn(guard) {
			if isBoilerplate(group, r.named.Obj().Name()) {
				r.Joint.DropComment(group)
			}
		}
		r.deleteSpec(guard)
	}
	for _, stmt := range r.temporaries {
		r.Joint.Delete(stmt.Node())
	}
	for _, name := range r.retyped {
		if name.ParentEdgeKind() == edge.CallExpr_Fun {
			conversion := name.Parent().Node().(*ast.CallExpr)
			r.Joint.ReplaceNode(conversion, r.Program.Text(conversion.Args[0]))
		} else {
			r.Joint.ReplaceNode(name.Node(), r.Joint.Type(name.Node().Pos(), r.order.Slice))
		}
	}
}

// deleteSpec deletes a spec, and its declaration if that has no other.
func (r *Removal) deleteSpec(spec inspector.Cursor) {
	if decl := spec.Parent(); len(decl.Node().(*ast.GenDecl).Specs) == 1 {
		spec = decl
	}
	r.Joint.Delete(spec.Node())
}
