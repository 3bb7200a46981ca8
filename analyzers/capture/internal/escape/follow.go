package escape

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

func only(kind Kind, at inspector.Cursor, c accessPath) []Sink {
	return []Sink{{Kind: kind, At: at, inside: c}}
}

// follow returns the sinks of the value that lies at c within the expression at.
func (a *Analysis) follow(at inspector.Cursor, c accessPath) []Sink {
	if c.tooDeep() {
		return only(Unknown, at, c)
	}
	parent := at.Parent()
	switch kind, i := at.ParentEdge(); kind {
	case edge.ParenExpr_X, edge.TypeAssertExpr_X, edge.SliceExpr_X, edge.UnaryExpr_X:
		return a.follow(parent, c)
	case edge.StarExpr_X, edge.IndexExpr_X, edge.SelectorExpr_X:
		return a.selection(at, c)
	case edge.CompositeLit_Elts, edge.KeyValueExpr_Key, edge.KeyValueExpr_Value:
		return a.composite(at, c)
	case edge.CallExpr_Fun:
		return a.started(parent, only(Used, parent, c))
	case edge.CallExpr_Args:
		return a.argument(parent, i, c)
	case edge.AssignStmt_Rhs:
		return a.assignment(at, edge.AssignStmt_Lhs, len(parent.Node().(*ast.AssignStmt).Lhs), c)
	case edge.ValueSpec_Values:
		return a.assignment(at, edge.ValueSpec_Names, len(parent.Node().(*ast.ValueSpec).Names), c)
	case edge.RangeStmt_X:
		return a.ranging(at, c)
	case edge.SendStmt_Value:
		return []Sink{a.sending(parent, c)}
	case edge.ReturnStmt_Results:
		return a.returning(parent, i, c)
	}
	return nil
}

// selection follows the value when a part or a method of operand is selected.
func (a *Analysis) selection(operand inspector.Cursor, c accessPath) []Sink {
	steps, isPart := place.Steps(a.pkg.Info, operand.Parent().Node())
	switch {
	case !isPart && operand.ParentEdgeKind() == edge.SelectorExpr_X:
		return a.method(operand.Parent(), c)
	case c.path == "":
		return a.dereference(operand, c)
	}
	if c, ok := c.atSteps(steps); ok && isPart {
		return a.follow(operand.Parent(), c)
	}
	return nil
}

// dereference follows a pointer or slice of which a part is selected.
func (a *Analysis) dereference(pointer inspector.Cursor, c accessPath) []Sink {
	access := place.Classify(a.pkg.Info, place.Place{}, pointer)
	leaves := len(access.Path) > 0 && place.Place{Path: access.Path[1:]}.Indirect()
	switch {
	case leaves || access.Mode == place.Read:
		return only(Used, pointer, c)
	case access.Writes():
		return only(Written, pointer, c)
	}
	return a.Of(access.Expr)
}

func (a *Analysis) composite(at inspector.Cursor, c accessPath) []Sink {
	elt := at
	if at.ParentEdgeKind() != edge.CompositeLit_Elts {
		elt = at.Parent()
	}
	lit := elt.Parent()
	t := a.pkg.Info.TypeOf(lit.Node().(ast.Expr)).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	record, ok := t.(*types.Struct)
	if !ok {
		return a.follow(lit, c.within(element))
	}
	for _, field := range slices.Backward(typekind.FieldsOfElement(a.pkg.Info, record, elt.Node().(ast.Expr), elt.ParentEdgeIndex())) {
		c = c.within(field.Name())
	}
	return a.follow(lit, c)
}

func (a *Analysis) assignment(value inspector.Cursor, side edge.Kind, targets int, c accessPath) []Sink {
	stmt := value.Parent()
	if !strings.HasPrefix(c.path, "#") {
		return a.assign(stmt.ChildAt(side, value.ParentEdgeIndex()), c)
	}
	for i := range targets {
		if c, ok := c.at(result(i)); ok {
			return a.assign(stmt.ChildAt(side, i), c)
		}
	}
	return nil
}

func (a *Analysis) ranging(over inspector.Cursor, c accessPath) []Sink {
	if c.path == "" {
		return only(Used, over, c)
	}
	if c, ok := c.at(element); ok && over.Parent().Node().(*ast.RangeStmt).Value != nil {
		return a.assign(over.Parent().ChildAt(edge.RangeStmt_Value, -1), c)
	}
	return nil
}

func isTarget(at inspector.Cursor) bool {
	kind := at.ParentEdgeKind()
	return kind == edge.AssignStmt_Lhs || kind == edge.ValueSpec_Names || kind == edge.RangeStmt_Value
}

func (a *Analysis) assign(target inspector.Cursor, c accessPath) []Sink {
	e := target.Node().(ast.Expr)
	if id, ok := e.(*ast.Ident); ok && id.Name == "_" {
		return nil
	}
	p, ok := place.Of(a.pkg.Info, e)
	if _, isName := e.(*ast.Ident); !ok && isName {
		return only(Unknown, target, c) // the symbol of a type switch
	} else if !ok {
		return only(Kept, target, c)
	}
	return []Sink{a.store(target, p, c, !place.BuildsOn(a.pkg.Info, target, p))}
}

// store returns the sink of a value with the access path c that at puts in p.
func (a *Analysis) store(at inspector.Cursor, p place.Place, c accessPath, replaces bool) Sink {
	const maxAliases = 4
	for range maxAliases {
		original, ok := a.original(p)
		if !ok {
			break
		}
		p = original
	}
	if c = c.withinSteps(p.Path); c.tooDeep() {
		return Sink{Kind: Unknown, At: at}
	}
	return Sink{Kind: Stored, At: at, Into: p, Replaces: replaces && !p.Varies(), inside: c}
}

// original returns an older name for p, if p is reached through a variable that
// is a copy of a pointer, slice or map: s.routes[k].f after r := s.routes[k].
func (a *Analysis) original(p place.Place) (place.Place, bool) {
	if !p.Indirect() || a.pkg.Local(p.Var) == nil {
		return p, false
	}
	local := a.pkg.Local(p.Var)
	if local.Def.ParentEdgeKind() == edge.RangeStmt_Value {
		over, ok := place.Referent(a.pkg.Info, local.Def.Parent().Node().(*ast.RangeStmt).X)
		return over.With(slices.Concat([]place.Step{{Kind: place.Element}}, p.Path)...), ok
	}
	if !local.Value.Valid() {
		return p, false
	}
	value := local.Value.Node().(ast.Expr)
	if addr, ok := value.(*ast.UnaryExpr); ok && addr.Op == token.AND {
		referent, ok := place.Of(a.pkg.Info, addr.X)
		return referent.With(p.Path[1:]...), ok
	}
	older, ok := place.Of(a.pkg.Info, value)
	return older.With(p.Path...), ok
}

// Result returns the sinks of a value that a function returns, as f says, to the call at.
func (a *Analysis) Result(call inspector.Cursor, f Sink) []Sink { return a.follow(call, f.inside) }

// returning follows the value out of a literal that a function calls where it stands.
func (a *Analysis) returning(stmt inspector.Cursor, i int, c accessPath) []Sink {
	if len(stmt.Node().(*ast.ReturnStmt).Results) > 1 {
		c = c.within(result(i))
	}
	if fn := syntax.Outer(syntax.EnclosingFunc(stmt)); fn.ParentEdgeKind() == edge.CallExpr_Fun && syntax.EnclosingFunc(fn).Valid() {
		return a.follow(fn.Parent(), c)
	}
	return only(Returned, stmt, c)
}
