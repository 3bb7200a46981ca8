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
	Fix       *edit.Fix
	Risk      string
	Successor string // the function of package slices that the first sort calls
}

// Remove writes the fix that sorts without named, which spec declares.
func Remove(c *rule.Context, spec inspector.Cursor, named *types.Named) (*Removal, error) {
	s, err := parseSorter(c, spec, named)
	if err != nil {
		return nil, err
	}
	r := &Removal{sorter: s, Fix: c.NewFix()}
	if r.uses, err = s.findUses(); err != nil {
		return nil, err
	}
	return r, r.write()
}

func (r *Removal) write() error {
	// A trial, on a fix of its own, shows what kind of function there is to write.
	trial, err := r.comparisonAt(r.NewFix(), r.sites[0], false)
	if err != nil {
		return err
	}
	isShared := len(r.sites) > 1 && !trial.Natural && trial.Value == ""
	name := ""
	switch {
	case isShared && len(r.others) == 0:
		name = r.declareFunction()
	case isShared && !trial.IsOneLine():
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

// comparisonAt writes the function for one site.
func (r *Removal) comparisonAt(fix *edit.Fix, site *Site, reversed bool) (less.Comparison, error) {
	subst, fixed, err := r.otherFields(site)
	if err != nil {
		return less.Comparison{}, err
	}
	return r.order.Comparison(less.Use{
		Fix: fix, Dest: site.Call.Node().Pos(), Subst: subst, Fixed: fixed,
		Stable: site.Next == Stable, Reversed: reversed, ForSorter: true,
	})
}

// rewrite replaces the call of site by one with the named function, or with a literal for "".
func (r *Removal) rewrite(site *Site, name string) error {
	call := site.Call.Node().(*ast.CallExpr)
	slice := r.Text(site.slice)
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
	case r.Lookup(call.Pos(), name) != nil:
		return errors.New("a name means something else there: " + name)
	case site.Reversed:
		f = less.Backwards(r.Context, r.Fix, call.Pos(), r.order.Elem, name)
	}
	r.Risk = cmp.Or(r.Risk, f.Risk)

	successor, args := site.Next.Natural, slice
	if !f.Natural {
		successor = site.Next.WithFunc
		args += ", " + f.Argument(r.Context, r.Fix, call, "slices."+successor+"("+slice+", ", true)
	}
	r.Successor = cmp.Or(r.Successor, successor)
	r.Fix.ReplaceNode(call, r.Fix.Qualify(call.Pos(), "slices", successor)+"("+args+")")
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
		r.Fix.Delete(method.Node())
	}
	for _, guard := range r.guards {
		for _, group := range commentsOn(guard) {
			if isBoilerplate(group, r.named.Obj().Name()) {
				r.Fix.DropComment(group)
			}
		}
		r.deleteSpec(guard)
	}
	for _, stmt := range r.temporaries {
		r.Fix.Delete(stmt.Node())
	}
	for _, name := range r.retyped {
		if name.ParentEdgeKind() == edge.CallExpr_Fun {
			conversion := name.Parent().Node().(*ast.CallExpr)
			r.Fix.ReplaceNode(conversion, r.Text(conversion.Args[0]))
		} else {
			r.Fix.ReplaceNode(name.Node(), r.Fix.Type(name.Node().Pos(), r.order.Slice))
		}
	}
}

// deleteSpec deletes a spec, and its declaration if that has no other.
func (r *Removal) deleteSpec(spec inspector.Cursor) {
	if decl := spec.Parent(); len(decl.Node().(*ast.GenDecl).Specs) == 1 {
		spec = decl
	}
	r.Fix.Delete(spec.Node())
}
