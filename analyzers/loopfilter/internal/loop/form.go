package loop

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/match"
)

// A Shape is one kind of loop, such as one that groups. It is the only
// description of that kind: it reads the user's loop, and it reads the body of
// each function of the pipeline to find those that do the same.
type Shape struct {
	// Read returns nil for a loop of another kind.
	Read func(*Loop) *Form
}

// Match returns l as a loop of shape s, or nil.
func (s *Shape) Match(l *Loop) *Form {
	form := s.Read(l)
	if form != nil {
		form.Shape = s
		form.inlineLastStep()
	}
	return form
}

// A Form is a loop less what all loops of its shape have in common:
//
//	byTeam := map[string][]int{}                      Results
//	for _, u := range users {
//		if u.active {                                 Stages, which are its test
//			team := lookUp(u)                         Steps
//			byTeam[team] = append(byTeam[team], u.id) Values: team, u.id
//		}
//	}
//
// In a helper, the test and each value come from a callback, or the value is the
// element or a constant. In the user's loop they are what the callbacks will return.
type Form struct {
	*Loop
	Shape  *Shape
	Steps  []ast.Stmt
	Values []Value // in the order in which they are evaluated

	// Results are what the loop builds.
	Results []*Target
	// Scratch is what it builds only for its own use, if anything.
	Scratch *Target
	// Counter declares the position at which it stores, if it has one.
	Counter ast.Stmt

	// A loop that returns has no Results. It returns values of the types in
	// Returns, and so do the next Absorbs statements, which belong to it.
	Returns []types.Type
	Absorbs int
	// Searches is set if it gives one answer rather than a collection.
	Searches bool
	// ZeroIsNeutral is set if an element that is dropped may as well give the zero value, as in a sum.
	ZeroIsNeutral bool
	// Yields is set for the body of an iterator.
	Yields bool

	// Check, if not nil, proves what is special to the shape.
	Check func(*Lifted) error
}

// A Value is an operand of a loop's sink, and the type that it is stored as.
type Value struct {
	Expr ast.Expr
	Type types.Type
}

// inlineLastStep turns the step v := x and the value v into just the value x.
// The other values must be plain, since x may now be evaluated after them.
func (form *Form) inlineLastStep() {
	for i, v := range form.Values {
		others := slices.Delete(slices.Clone(form.Values), i, i+1)
		if !slices.ContainsFunc(others, func(v Value) bool {
			return !form.IsElement(v.Expr) && form.ConstantOf(v.Expr) == ""
		}) {
			form.Steps, form.Values[i].Expr = form.InlineLastStep(form.Steps, v.Expr)
		}
	}
}

// ConstantOf returns the text of e if it is one of the values that fill a set, and otherwise "".
func (l *Loop) ConstantOf(e ast.Expr) string {
	lit, isLiteral := match.As[*ast.CompositeLit](e)
	switch {
	case l.IsBool(e, true) && types.Identical(types.Default(l.Info.TypeOf(e)), match.BoolType):
		return "true"
	case isLiteral && types.Identical(l.Info.TypeOf(lit), types.NewStruct(nil, nil)):
		return "struct{}{}"
	}
	return ""
}

// computation returns the steps and the values.
func (form *Form) computation() []ast.Node {
	nodes := match.NodesOf(form.Steps)
	for _, v := range form.Values {
		nodes = append(nodes, v.Expr)
	}
	return nodes
}

// Targets returns the results and the scratch variable.
func (form *Form) Targets() []*Target {
	if form.Scratch == nil {
		return form.Results
	}
	return append(slices.Clone(form.Results), form.Scratch)
}

// owns reports whether stmt, beside the loop, is a part of form.
func (form *Form) owns(stmt ast.Stmt) bool {
	for n := 1; n <= form.Absorbs; n++ {
		if stmt == form.Sibling(n) {
			return true
		}
	}
	return stmt == form.Stmt || stmt == form.Counter ||
		slices.ContainsFunc(form.Targets(), func(t *Target) bool { return stmt == t.Setter || stmt == t.Distant })
}

// resultTypes returns the types of what form builds or returns.
func (form *Form) resultTypes() []types.Type {
	all := slices.Clone(form.Returns)
	for _, t := range form.Results {
		all = append(all, t.Typ)
	}
	return all
}

// Prove proves that the test and the values can move into callbacks, and that
// the results can be assigned at the end.
func (form *Form) Prove() (*Lifted, error) {
	f, err := form.Lift(form.computation()...)
	if err != nil {
		return nil, err
	}
	f.Form = form
	for _, t := range form.Targets() {
		if err := t.checkInitial(); err != nil {
			return nil, err
		}
		f.Does.Panics = f.Does.Panics || t.mayFailToHash()
	}
	if form.Check != nil {
		if err := form.Check(f); err != nil {
			return nil, err
		}
	}
	for _, t := range form.Targets() {
		risk, err := f.CheckTarget(t)
		if err != nil {
			return nil, err
		}
		f.Risk = JoinRisks(f.Risk, JoinRisks(t.risk, risk))
	}
	return f, nil
}

// JoinRisks names two risks of one fix, either of which may be "".
func JoinRisks(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", and " + second
}

// Appended takes apart list = append(list, value). It returns nil and nil for any other statement.
func (l *Loop) Appended(stmt ast.Stmt) (list, value ast.Expr) {
	lhs, rhs, _ := match.Assignment(stmt, token.ASSIGN)
	call, ok := l.Builtin(rhs, "append")
	if !ok || len(call.Args) != 2 || call.Ellipsis.IsValid() || !l.Equal(lhs, call.Args[0]) {
		return nil, nil
	}
	return lhs, ast.Unparen(call.Args[1])
}

// Entry takes apart m[key], for a map m. It returns a nil type for any other expression.
func (l *Loop) Entry(e ast.Expr) (m, key ast.Expr, t *types.Map) {
	index, ok := match.As[*ast.IndexExpr](e)
	if !ok {
		return nil, nil, nil
	}
	t, _ = l.Info.TypeOf(index.X).Underlying().(*types.Map)
	return ast.Unparen(index.X), ast.Unparen(index.Index), t
}

// StepsBeforeSink returns the tail less its last statement.
func (l *Loop) StepsBeforeSink() []ast.Stmt { return l.Tail[:len(l.Tail)-1] }

// WithStages returns a copy of l that has the given stages and tail.
func (l *Loop) WithStages(stages []Stage, tail []ast.Stmt) *Loop {
	other := *l
	other.Stages, other.Tail, other.parsedSink, other.parsedSearch = stages, tail, false, false
	return &other
}

// LookupInto returns m[key] if stmt is _, ok := m[key] for the given ok, and otherwise nil.
func (l *Loop) LookupInto(stmt ast.Stmt, ok ast.Expr) ast.Expr {
	lookup, is := stmt.(*ast.AssignStmt)
	if !is || lookup.Tok != token.DEFINE || len(lookup.Lhs) != 2 || len(lookup.Rhs) != 1 || l.Variable(lookup.Lhs[0]) != nil || !l.Same(lookup.Lhs[1], ok) {
		return nil
	}
	return lookup.Rhs[0]
}
