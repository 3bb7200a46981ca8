package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/builds"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// aliases are all the expressions that may denote one function, or one struct that
// the package makes, a copy of it or a pointer to it. They tell a client that a
// test builds for itself from all the other clients in the package.
//
// The methods report whether all are still known. Sight is lost at whatever could
// bring the value back unnoticed: a container, a package-level variable, an importer.
type aliases struct {
	*Analysis
	containers *containers // of the struct's field; nil for a function
	values     []Value
	known      map[Value]bool
	followed   map[*types.Var]bool
}

// maxAliases bounds the work on one value. A longer search is hardly better than a search by type.
const maxAliases = 400

func (t *Analysis) newAliases(containers *containers) *aliases {
	return &aliases{Analysis: t, containers: containers, known: map[Value]bool{}, followed: map[*types.Var]bool{}}
}

// A fieldStore is a literal or a selector that gives a field its value.
type fieldStore struct {
	at    inspector.Cursor
	field *types.Var
}

// ownersOf returns all that may contain the field that store sets, or nil if they are not known.
func (t *Analysis) ownersOf(store fieldStore) []Value {
	owners, ok := t.owners[store]
	if !ok && store.at.Valid() {
		if all := t.newAliases(newContainers(t, location{v: store.field})); all.owner(store.at) {
			owners = all.values
		}
		t.owners[store] = owners
	}
	return owners
}

// callsOf returns the calls of the function that the expression at denotes, if
// nothing else becomes of that value.
func (t *Analysis) callsOf(at inspector.Cursor) ([]inspector.Cursor, bool) {
	all := t.newAliases(nil)
	if !all.add(Value{At: at}) {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, value := range all.values {
		if call, ok := CallOf(value.At); ok {
			calls = append(calls, call)
		}
	}
	return calls, true
}

func (t *Analysis) typeOf(value Value) types.Type {
	typ := t.pkg.Info.TypeOf(value.At.Node().(ast.Expr))
	if tuple, ok := typ.(*types.Tuple); ok {
		return tuple.At(value.Nth).Type()
	}
	return typ
}

func (t *aliases) holds(typ types.Type) bool {
	if t.containers == nil {
		return true
	}
	_, ok := t.containers.holdOf(typ)
	return ok
}

func (t *aliases) add(value Value) bool {
	typ := t.typeOf(value)
	if t.known[value] || !t.holds(typ) {
		return true
	}
	t.known[value], t.values = true, append(t.values, value)
	switch slot := SlotOf(t.pkg.Info, value.At, value.Nth); {
	case len(t.values) > maxAliases:
		return false
	case slot.Kind == Discarded:
		return true
	case slot.Kind == Operand:
		return t.operand(syntax.Outer(value.At))
	case types.IsInterface(slot.Type):
		return t.containers != nil && t.boxed(typ, slot)
	default:
		return (t.containers == nil || types.Identical(slot.Type, typ)) && t.store(slot)
	}
}

func (t *aliases) store(slot Slot) bool {
	switch slot.Kind {
	case Variable:
		return place.IsLocal(slot.Var) && t.variable(slot.Var)
	case Field:
		if t.containers == nil {
			return t.confined(slot.Var) && t.variable(slot.Var)
		}
		return t.field(slot.Var, slot.Type) && t.owner(slot.At)
	case Argument:
		param := Parameter(t.pkg, slot)
		return param != nil && types.Identical(param.Type(), slot.Type) && t.variable(param)
	case Result:
		return t.result(slot.At, slot.Index)
	case Conversion:
		return t.add(Value{At: slot.At})
	}
	return false
}

// variable adds the reads of a variable or field.
func (t *aliases) variable(v *types.Var) bool {
	if t.followed[v] {
		return true
	}
	t.followed[v] = true
	for _, use := range t.pkg.Uses(v) {
		isKey := v.IsField() && use.ParentEdgeKind() == edge.KeyValueExpr_Key
		if !isKey && !t.add(Value{At: Reference(t.pkg.Info, use)}) {
			return false
		}
	}
	if v.Kind() == types.ResultVar {
		return t.result(t.resultOf(v))
	}
	return true
}

// field adds the reads of a field that has the struct as a value of type typ.
func (t *aliases) field(v *types.Var, typ types.Type) bool {
	// Generic code reads the field as another type, and another package's struct may promote from it unseen.
	hidden := !types.Identical(v.Type(), typ) || v.Embedded() && v.Pkg() != t.pkg.Types
	return !hidden && t.variable(v)
}

// resultOf returns the function that has the named result v, and v's index.
func (t *Analysis) resultOf(v *types.Var) (fn inspector.Cursor, index int) {
	def, _ := t.pkg.Def(v)
	fn = syntax.EnclosingFunc(def)
	return fn, slices.Index(slices.Collect(place.For(t.pkg).Signature(fn).Results().Variables()), v)
}

func (t *aliases) result(fn inspector.Cursor, index int) bool {
	calls, ok := t.directCalls(fn)
	return ok && !slices.ContainsFunc(calls, func(call inspector.Cursor) bool {
		generic := !types.Identical(t.typeOf(Value{call, index}), place.For(t.pkg).Signature(fn).Results().At(index).Type())
		return generic || !t.add(Value{call, index})
	})
}

// directCalls returns the calls of fn, if it is a declared function that is only ever called by name in this build.
func (t *Analysis) directCalls(fn inspector.Cursor) ([]inspector.Cursor, bool) {
	decl, ok := fn.Node().(*ast.FuncDecl)
	if !ok || decl.Recv != nil || t.Public(t.pkg.Info.Defs[decl.Name]) {
		return nil, false
	}
	var calls []inspector.Cursor
	for _, use := range t.pkg.Uses(t.pkg.Info.Defs[decl.Name]) {
		call, ok := CallOf(Reference(t.pkg.Info, use))
		if !ok {
			return nil, false
		}
		calls = append(calls, call)
	}
	return calls, !t.pkg.UnseenMentions(decl.Name.Name)
}

func (t *aliases) operand(at inspector.Cursor) bool {
	switch at.ParentEdgeKind() {
	case edge.AssignStmt_Lhs, edge.BinaryExpr_X, edge.BinaryExpr_Y, edge.CallExpr_Fun:
		return true
	case edge.StarExpr_X, edge.UnaryExpr_X:
		return t.containers != nil && t.add(Value{At: at.Parent()})
	case edge.SelectorExpr_X:
		// A field that holds the struct is an alias since it was given it.
		method, ok := t.pkg.Info.Uses[at.Parent().Node().(*ast.SelectorExpr).Sel].(*types.Func)
		return t.containers != nil && (!ok || t.receiver(method, at.Node().Pos()))
	}
	return false
}

// receiver adds what becomes of the struct when code at pos selects method from it.
func (t *aliases) receiver(method *types.Func, pos token.Pos) bool {
	sig := method.Signature()
	if types.IsInterface(sig.Recv().Type()) {
		return true
	}
	if method.Pkg() != t.pkg.Types {
		return !t.handsBack(sig)
	}
	_, ok := builds.For(t.pkg).Declaration(method.Origin(), pos)
	return ok && t.variable(method.Origin().Signature().Recv())
}

// handsBack reports whether another package's method may return its receiver, or give it to a callback.
func (t *aliases) handsBack(method *types.Signature) bool {
	for result := range method.Results().Variables() {
		if types.IsInterface(result.Type()) && !typekind.IsError(result.Type()) && t.mayBeUnboxed(method.Recv().Type()) {
			return true
		}
	}
	all := slices.AppendSeq(slices.Collect(method.Params().Variables()), method.Results().Variables())
	return slices.ContainsFunc(all, func(v *types.Var) bool {
		_, isFunc := v.Type().Underlying().(*types.Signature)
		return isFunc || t.holds(v.Type())
	})
}

// boxed accounts for a struct that enters an interface. [Analysis.Follow] follows that
// value, so only its methods matter here, provided that nobody takes it out again.
func (t *aliases) boxed(typ types.Type, slot Slot) bool {
	if slot.Kind != Argument {
		return false
	}
	// What this package imports cannot name the struct, as an importer or generic code could.
	callee := typeutil.StaticCallee(t.pkg.Info, slot.At.Node().(*ast.CallExpr))
	if callee == nil || callee.Pkg() == t.pkg.Types || isGeneric(callee) || t.mayBeUnboxed(typ) {
		return false
	}
	for method := range types.NewMethodSet(typ).Methods() {
		if method.Obj().Pkg() == t.pkg.Types && !t.receiver(method.Obj().(*types.Func), slot.At.Node().Pos()) {
			return false
		}
	}
	return true
}

func isGeneric(fn *types.Func) bool {
	sig := fn.Origin().Signature()
	return sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0
}

// mayBeUnboxed reports whether the package can get a struct, or a pointer to one,
// out of an interface: by an assertion, in generic code, or with errors.As.
func (t *Analysis) mayBeUnboxed(typ types.Type) bool {
	named, ok := typekind.Pointee(typ).(*types.Named)
	if !ok || types.NewMethodSet(types.NewPointer(named)).Lookup(nil, "Error") != nil || t.pkg.UnseenMentions(named.Obj().Name()) {
		return true
	}
	return slices.ContainsFunc(t.pkg.Uses(named.Obj()), mayBeAsserted) || slices.ContainsFunc(t.Mentioning(named), func(group *Group) bool {
		return len(group.Arguments) > 0 && Same(typekind.Pointee(group.Type), named)
	})
}

// mayBeAsserted reports whether the type that name denotes is the target of an
// assertion there, or gets another name under which it could be.
func mayBeAsserted(name inspector.Cursor) bool {
	for at := name; ; at = at.Parent() {
		switch at.ParentEdgeKind() {
		case edge.SelectorExpr_Sel, edge.StarExpr_X, edge.ParenExpr_X, edge.IndexExpr_X, edge.IndexListExpr_X:
		case edge.TypeAssertExpr_Type, edge.CaseClause_List, edge.TypeSpec_Type:
			return true
		default:
			return false
		}
	}
}

// owner adds the struct whose field is set by the literal or the selector at.
func (t *aliases) owner(at inspector.Cursor) bool {
	selector, ok := at.Node().(*ast.SelectorExpr)
	if !ok {
		return !t.setsPromotedField(at) && t.add(Value{At: at})
	}
	sel := t.pkg.Info.Selections[selector]
	if sel == nil || len(sel.Index()) > 1 {
		return false
	}
	x := syntax.Inner(at.ChildAt(edge.SelectorExpr_X, -1))
	if _, indirect := sel.Recv().Underlying().(*types.Pointer); !indirect {
		return t.storage(x)
	}
	made, ok := t.sourcesOf(x)
	return ok && !slices.ContainsFunc(made, func(source Value) bool {
		if _, isAddress := source.At.Node().(*ast.UnaryExpr); isAddress {
			return !t.storage(syntax.Inner(source.At.ChildAt(edge.UnaryExpr_X, -1)))
		}
		return !t.add(source)
	})
}

// setsPromotedField reports whether the literal at fills in an embedded struct, which no expression of its own denotes.
func (t *aliases) setsPromotedField(at inspector.Cursor) bool {
	record, ok := literalType(t.pkg.Info, at).(*types.Struct)
	return ok && slices.ContainsFunc(at.Node().(*ast.CompositeLit).Elts, func(elt ast.Expr) bool {
		_, keyed := elt.(*ast.KeyValueExpr)
		return keyed && len(typekind.FieldsOfElement(t.pkg.Info, record, elt, 0)) > 1
	})
}

// storage adds the struct that the addressable expression at denotes.
func (t *aliases) storage(at inspector.Cursor) bool {
	switch e := at.Node().(type) {
	case *ast.CompositeLit:
		return t.add(Value{At: at})
	case *ast.Ident:
		v, ok := t.pkg.Info.Uses[e].(*types.Var)
		return ok && place.IsLocal(v) && t.variable(v)
	case *ast.SelectorExpr:
		v, ok := t.pkg.Info.Uses[e.Sel].(*types.Var)
		return ok && v.IsField() && t.field(v.Origin(), v.Type()) && t.owner(at)
	}
	return false
}
