package typeuse

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// Uses are what one package does with types.
type Uses struct {
	Code, Tests Facts

	conversions map[*types.TypeName][]Conversion // by interface
	converted   map[*types.TypeName]bool         // the types that become an interface
	nilTested   map[*types.TypeName]bool
	needed      map[*types.TypeName]ast.Node
}

// A Conversion turns the Nth value of the expression At, which has the type From, into an interface with one method.
type Conversion struct {
	At   inspector.Cursor
	Nth  int
	From types.Type
}

// Converts reports whether a value of the type named, or a pointer to one, becomes any interface.
func (u *Uses) Converts(named *types.Named) bool { return u.converted[named.Obj()] }

// ConversionsTo returns where values of other types become an iface, in source order.
func (u *Uses) ConversionsTo(iface *types.Named) []Conversion { return u.conversions[iface.Obj()] }

// TestsForNil reports whether a value of iface, which has one method, is compared with nil.
func (u *Uses) TestsForNil(iface *types.Named) bool { return u.nilTested[iface.Obj()] }

// NeedsMethodOf returns a place that compiles only while iface has its method,
// though it does not call that: a conversion to another interface, or a type argument for a constraint.
func (u *Uses) NeedsMethodOf(iface *types.Named) (ast.Node, bool) {
	at, ok := u.needed[iface.Obj()]
	return at, ok
}

func (u *Uses) need(t types.Type, at ast.Node) {
	if named, ok := types.Unalias(t).(*types.Named); ok && u.needed[named.Obj()] == nil {
		u.needed[named.Obj()] = at
	}
}

// Of returns the uses in pkg.
func Of(pkg source.Holder) *Uses {
	return source.Shared(pkg, func(pkg *source.Package) *Uses {
		path := pkg.Types.Path()
		u := &Uses{
			Code: Facts{Path: path}, Tests: Facts{Path: path, Test: true},
			conversions: map[*types.TypeName][]Conversion{}, converted: map[*types.TypeName]bool{},
			nilTested: map[*types.TypeName]bool{}, needed: map[*types.TypeName]ast.Node{},
		}
		c := &collector{pkg: pkg, uses: u, namer: newNamer(pkg), edges: map[Edge]bool{}, noticed: map[noticeKey]bool{}, done: map[step]bool{}}
		for _, c.facts = range []*Facts{&u.Code, &u.Tests} { // The tests need not repeat what the code has said.
			for _, file := range pkg.Files {
				if file.IsTest() == c.facts.Test {
					c.file(file)
				}
			}
		}
		return u
	})
}

// A collector gathers the facts of one package, each once.
type collector struct {
	pkg     *source.Package
	uses    *Uses
	facts   *Facts
	namer   *namer
	edges   map[Edge]bool
	noticed map[noticeKey]bool
	done    map[step]bool
}

type noticeKey struct {
	of, target Name
	hold       Hold
	kind       Kind
}

// A step is something done to values of one type. Most are done many times.
type step struct {
	from, to types.Type
	kind     Kind
}

func (c *collector) isNew(s step) bool {
	done := c.done[s]
	c.done[s] = true
	return !done
}

var collected = []ast.Node{
	(*ast.AssignStmt)(nil), (*ast.BinaryExpr)(nil), (*ast.CallExpr)(nil), (*ast.CompositeLit)(nil), (*ast.FuncDecl)(nil),
	(*ast.IndexExpr)(nil), (*ast.MapType)(nil), (*ast.RangeStmt)(nil), (*ast.ReturnStmt)(nil), (*ast.SendStmt)(nil),
	(*ast.SwitchStmt)(nil), (*ast.TypeAssertExpr)(nil), (*ast.TypeSpec)(nil), (*ast.ValueSpec)(nil),
}

func (c *collector) file(file *source.File) {
	info := c.pkg.Info
	for at := range file.Cursor.Preorder(collected...) {
		switch n := at.Node().(type) {
		case *ast.TypeSpec:
			c.typeSpec(n)
		case *ast.FuncDecl:
			c.method(n)
		case *ast.MapType:
			c.notice(info.TypeOf(n.Key), Notice{Kind: Compared, How: "used as a map key"}, n)
		case *ast.BinaryExpr:
			c.comparison(n)
		case *ast.SwitchStmt:
			if n.Tag != nil {
				c.notice(info.TypeOf(n.Tag), Notice{Kind: Compared, How: "compared by a switch"}, n)
				c.cases(n)
			}
		case *ast.TypeAssertExpr:
			c.assertion(at)
		case *ast.RangeStmt:
			c.rangeAssignment(n)
		case *ast.CallExpr:
			if !c.builtin(n) {
				c.operands(at)
			}
		default:
			c.operands(at)
		}
	}
	c.instances(file)
}

func (c *collector) typeSpec(spec *ast.TypeSpec) {
	obj := c.pkg.Info.Defs[spec.Name]
	if obj == nil || spec.Assign.IsValid() {
		return
	}
	if iface, ok := obj.Type().Underlying().(*types.Interface); ok {
		for method := range iface.Methods() {
			c.holds(NameOf(obj), method.Type(), Returned)
		}
		return
	}
	c.holds(NameOf(obj), obj.Type().Underlying(), Inline)
}

func (c *collector) method(decl *ast.FuncDecl) {
	if fn, ok := c.pkg.Info.Defs[decl.Name].(*types.Func); ok && decl.Recv != nil && fn.Exported() {
		if owner, ok := typekind.Pointee(fn.Signature().Recv().Type()).(*types.Named); ok {
			c.holds(NameOf(owner.Obj()), fn.Type(), Returned)
		}
	}
}

// holds records that outer holds a value of type t, no closer than limit.
func (c *collector) holds(outer Name, t types.Type, limit Hold) {
	c.namer.parts(t, limit, func(inner Name, hold Hold) { c.edge(Edge{Inner: inner, Outer: outer, Hold: hold}) })
}

func (c *collector) edge(e Edge) {
	if e.Inner != e.Outer && !c.edges[e] {
		c.edges[e] = true
		c.facts.Edges = append(c.facts.Edges, e)
	}
}

// notice records n for each part of t that it reaches.
func (c *collector) notice(t types.Type, n Notice, at ast.Node) {
	c.namer.parts(t, Itself, func(part Name, hold Hold) {
		if key := (noticeKey{part, n.Target, hold, n.Kind}); hold >= needs[n.Kind] && !c.noticed[key] {
			c.noticed[key] = true
			n.Of, n.Hold = part, hold
			n.Where = fmt.Sprintf("%s:%d", filepath.Base(c.pkg.File(at.Pos()).Name), c.pkg.Line(at.Pos()))
			c.facts.Notices = append(c.facts.Notices, n)
		}
	})
}

func (c *collector) comparison(e *ast.BinaryExpr) {
	if e.Op != token.EQL && e.Op != token.NEQ {
		return
	}
	x, y := c.pkg.Info.Types[e.X], c.pkg.Info.Types[e.Y]
	for _, t := range []types.Type{x.Type, y.Type} {
		if !x.IsNil() && !y.IsNil() {
			c.notice(t, Notice{Kind: Compared, How: "compared"}, e)
		} else if named, ok := types.Unalias(t).(*types.Named); ok {
			c.uses.nilTested[named.Obj()] = true
		}
	}
}

func (c *collector) cases(s *ast.SwitchStmt) {
	for _, clause := range s.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			c.notice(c.pkg.Info.TypeOf(e), Notice{Kind: Compared, How: "compared by a switch"}, e)
		}
	}
}

// assertion records x.(T), or each case of a type switch.
func (c *collector) assertion(at inspector.Cursor) {
	e := at.Node().(*ast.TypeAssertExpr)
	targets := []ast.Expr{e.Type}
	if e.Type == nil {
		targets = nil
		for outer := range at.Enclosing((*ast.TypeSwitchStmt)(nil)) {
			for _, clause := range outer.Node().(*ast.TypeSwitchStmt).Body.List {
				targets = append(targets, clause.(*ast.CaseClause).List...)
			}
			break
		}
	}
	for _, target := range targets {
		// With an interface for T, x.(T) holds of any type that has the method.
		if to := c.pkg.Info.TypeOf(target); typekind.IsTypeParam(to) {
			c.notice(to, Notice{Kind: Erased, How: "what another value is asserted to be"}, e)
		}
	}
	from := c.pkg.Info.TypeOf(e.X)
	if !hasMethods(from) {
		return // What an any holds has been noticed on its way in.
	}
	isSmall := flow.OnlyMethod(from) != nil && !typekind.IsError(from)
	if isSmall && len(targets) == 0 {
		c.notice(from, Notice{Kind: Asserted, How: "the subject of a type switch"}, e)
	}
	for _, target := range targets {
		to := c.pkg.Info.TypeOf(target)
		n := Notice{Kind: Asserted, How: "asserted to be " + types.ExprString(target)}
		c.namer.parts(to, Itself, func(part Name, _ Hold) { n.Target = cmp.Or(n.Target, part) })
		if types.IsInterface(to) && !typekind.IsTypeParam(to) {
			n.Methods = methodNames(to)
			c.holds(n.Target, from, Referenced)
		}
		if isSmall {
			c.notice(from, n, e)
		}
	}
}

// rangeAssignment records for _, x = range s, which may convert each element to the type of x.
func (c *collector) rangeAssignment(loop *ast.RangeStmt) {
	if loop.Tok == token.ASSIGN && slices.ContainsFunc([]ast.Expr{loop.Key, loop.Value}, func(e ast.Expr) bool {
		t := c.pkg.Info.TypeOf(e)
		return t != nil && types.IsInterface(t)
	}) {
		n := Notice{Kind: Erased, How: "assigned by a range loop"}
		c.notice(c.pkg.Info.TypeOf(loop.X), n, loop)
		for _, e := range []ast.Expr{loop.Key, loop.Value} {
			c.notice(c.pkg.Info.TypeOf(e), n, loop)
			c.uses.need(c.pkg.Info.TypeOf(e), loop)
		}
	}
}

// operands records the conversions, implicit or not, among the children of at.
func (c *collector) operands(at inspector.Cursor) {
	for child := range at.Children() {
		switch child.ParentEdgeKind() {
		case edge.AssignStmt_Rhs, edge.CallExpr_Args, edge.IndexExpr_Index, edge.ReturnStmt_Results, edge.SendStmt_Value, edge.ValueSpec_Values:
			c.value(child)
		case edge.CompositeLit_Elts:
			if _, keyed := child.Node().(*ast.KeyValueExpr); keyed {
				c.value(child.ChildAt(edge.KeyValueExpr_Key, -1))
				child = child.ChildAt(edge.KeyValueExpr_Value, -1)
			}
			c.value(child)
		}
	}
}

func (c *collector) value(at inspector.Cursor) {
	if _, literal := at.Node().(*ast.BasicLit); literal {
		return
	}
	tv := c.pkg.Info.Types[at.Node().(ast.Expr)]
	tuple, several := tv.Type.(*types.Tuple)
	for nth := range max(1, tuple.Len()) {
		from := tv.Type
		if several && tuple.Len() > 0 {
			from = tuple.At(nth).Type()
		}
		if _, basic := from.(*types.Basic); basic || from == nil || !tv.IsValue() {
			continue
		}
		to := flow.SlotOf(c.pkg.Info, at, nth).Type
		if to == nil || to == from || !types.IsInterface(to) || typekind.IsTypeParam(to) || types.Identical(from, to) {
			continue
		}
		if named, ok := types.Unalias(to).(*types.Named); ok && flow.OnlyMethod(to) != nil && !typekind.IsError(to) && !flow.Same(from, to) {
			c.uses.conversions[named.Obj()] = append(c.uses.conversions[named.Obj()], Conversion{at, nth, from})
		}
		if named, ok := types.Unalias(typekind.Pointee(from)).(*types.Named); ok {
			c.uses.converted[named.Obj()] = true
		}
		c.convert(from, to, at)
	}
}

// builtin records a call of a builtin that looks at its operands as they are, and reports whether call is one.
func (c *collector) builtin(call *ast.CallExpr) bool {
	switch syntax.CalledName(call) {
	case "print", "println", "Sizeof", "Alignof", "Offsetof":
	default:
		return false
	}
	fn, ok := typeutil.Callee(c.pkg.Info, call).(*types.Builtin)
	if !ok {
		return false
	}
	for _, arg := range call.Args {
		t, n := c.pkg.Info.TypeOf(arg), Notice{Kind: Measured, How: "measured by unsafe." + fn.Name()}
		if field, ok := ast.Unparen(arg).(*ast.SelectorExpr); ok && fn.Name() == "Offsetof" {
			t = typekind.Pointee(c.pkg.Info.TypeOf(field.X))
		} else if fn.Pkg() == nil {
			n = Notice{Kind: Printed, How: "passed to " + fn.Name()}
		}
		c.notice(t, n, call)
	}
	return true
}

func hasMethods(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.NumMethods() > 0
}

// convert records that the value at, of type from, becomes a value of the interface to.
func (c *collector) convert(from, to types.Type, at inspector.Cursor) {
	if !hasMethods(to) {
		c.erase(from, at)
		return
	}
	if !c.isNew(step{from, to, Boxed}) {
		return
	}
	outer := InterfaceName(to)
	c.uses.need(from, at.Node())
	c.notice(from, Notice{Kind: Boxed, Target: outer, How: "converted to " + types.TypeString(to, (*types.Package).Name)}, at.Node())
	c.namer.parts(from, Itself, func(inner Name, hold Hold) {
		named, ok := typekind.Pointee(from).(*types.Named)
		c.edge(Edge{Inner: inner, Outer: outer, Hold: hold, Converted: ok && inner == NameOf(named.Obj())})
	})
}

// erase records that the value at becomes an any.
func (c *collector) erase(t types.Type, at inspector.Cursor) {
	n := Notice{Kind: Erased, How: "converted to any"}
	var call *ast.CallExpr
	if at.ParentEdgeKind() == edge.CallExpr_Args {
		call = at.Parent().Node().(*ast.CallExpr)
		if fn, ok := typeutil.Callee(c.pkg.Info, call).(*types.Func); ok {
			switch {
			case stdlib.OnlyTestsForNil(fn):
				return
			case stdlib.AsksOnlyType(c.pkg.Info, fn, call, at.ParentEdgeIndex()):
				n.Kind = Named
			case stdlib.Prints(fn) || stdlib.ReadsFields(fn):
				n.Kind = Printed
			}
		}
	}
	if c.isNew(step{from: t, kind: n.Kind}) {
		if call != nil && !c.pkg.Info.Types[call.Fun].IsType() {
			n.How = "passed to " + nameOf(call)
		}
		c.notice(t, n, at.Node())
	}
}

// nameOf returns what a message calls the function of call: f, x.f, or only the f of a longer expression.
func nameOf(call *ast.CallExpr) string {
	if sel, ok := call.Fun.(*ast.SelectorExpr); ok {
		if x, ok := sel.X.(*ast.Ident); ok {
			return x.Name + "." + sel.Sel.Name
		}
	}
	return cmp.Or(syntax.CalledName(call), "a func")
}

// instances records the type arguments that file gives to generic code.
func (c *collector) instances(file *source.File) {
	info := c.pkg.Info
	names := slices.SortedFunc(maps.Keys(c.namer.instances[file]), func(a, b *ast.Ident) int { return int(a.Pos() - b.Pos()) })
	for _, name := range names {
		generic := info.Uses[name]
		params := flow.TypeParameters(generic)
		for i := range params.Len() {
			arg := info.Instances[name].TypeArgs.At(i)
			if !params.At(i).Underlying().(*types.Interface).Empty() {
				c.uses.need(arg, name)
			}
			if types.Comparable(params.At(i)) {
				c.notice(arg, Notice{Kind: Compared, How: "compared by " + name.Name}, name)
			}
			param := parameterName(generic, i)
			if c.holds(param, arg, Itself); !stdlib.IgnoresTypeArguments(generic) {
				c.notice(arg, Notice{Kind: Instantiated, Target: param, How: "handled by the generic " + name.Name}, name)
			}
		}
	}
}
