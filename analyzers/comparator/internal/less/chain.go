package less

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// A key is one criterion of an order.
type key struct {
	test             // the first that less makes of it
	shape      shape // on the first element
	boolean    bool
	descending bool  // true comes before false
	safe       *bool // the answer of [chain.isSafe]
}

// A chain is a less function that, however it is written, orders by one key,
// then by the next among equals, and so on.
type chain struct {
	*Func
	prelude []ast.Stmt // definitions that the keys use
	keys    []*key
	sides   [][2]ast.Expr // the expressions of each key

	// The state of one trial.
	outcomes  []outcome
	evaluated [][2]bool
	atoms     map[ast.Expr]atom
}

// An outcome is what a key gives for both elements. Ordered keys need only 0 and 1, as booleans do.
type outcome [2]int

func (o outcome) sign() int { return o[first] - o[second] }

// An atom is a test of a key, or a boolean key of the element from alone.
type atom struct {
	key  int
	from side
	op   token.Token
}

const maxKeys = 7

// asChain tries l on every way in which its keys can compare, and reports
// whether it always agrees with a chain of them.
func (l *Func) asChain() (*chain, bool) {
	c := &chain{Func: l, atoms: map[ast.Expr]atom{}}
	n := 0
	for n < len(l.stmts) && l.isDefinition(l.stmts[n]) {
		n++
	}
	c.prelude = l.stmts[:n]
	body := l.stmts[n:]
	if !c.scan(body) || len(c.keys) == 0 || len(c.keys) > maxKeys {
		return nil, false
	}
	c.outcomes, c.evaluated = make([]outcome, len(c.keys)), make([][2]bool, len(c.keys))
	for i, k := range c.keys {
		if c.sides[i][first] == nil || c.sides[i][second] == nil {
			return nil, false
		}
		c.outcomes[i] = outcome{1, 0}
		k.descending, _ = c.run(body)
		c.outcomes[i] = outcome{}
	}
	return c, c.agrees(body, 0) && c.usesPrelude()
}

// scan collects the keys, and reports whether stmts only test them and return.
func (c *chain) scan(stmts []ast.Stmt) bool {
	return !slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool { return !c.scanStmt(stmt) })
}

func (c *chain) scanStmt(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case nil:
		return true
	case *ast.BlockStmt:
		return c.scan(stmt.List)
	case *ast.ReturnStmt:
		return len(stmt.Results) == 1 && c.scanExpr(stmt.Results[0])
	case *ast.IfStmt:
		return stmt.Init == nil && c.scanExpr(stmt.Cond) && c.scan(stmt.Body.List) && c.scanStmt(stmt.Else)
	case *ast.SwitchStmt:
		return stmt.Init == nil && stmt.Tag == nil && c.scan(stmt.Body.List)
	case *ast.CaseClause:
		return len(stmt.List) <= 1 && (len(stmt.List) == 0 || c.scanExpr(stmt.List[0])) && c.scan(stmt.Body)
	}
	return false
}

func (c *chain) scanExpr(e ast.Expr) bool {
	e = ast.Unparen(e)
	if _, isConstant := c.truth(e); isConstant {
		return true
	}
	if t, ok := c.test(e); ok {
		from, _ := c.sideOf(t.x)
		i := c.note(key{test: t}, t.x, from)
		c.sides[i] = [2]ast.Expr{c.keys[i].x, c.keys[i].y}
		if written, _ := c.sideOf(c.keys[i].x); written == second {
			slices.Reverse(c.sides[i][:])
		}
		c.atoms[e] = atom{i, from, t.op}
		return true
	}
	if not, ok := e.(*ast.UnaryExpr); ok && not.Op == token.NOT {
		return c.scanExpr(not.X)
	}
	if from, ok := c.sideOf(e); ok {
		c.atoms[e] = atom{key: c.note(key{boolean: true}, e, from), from: from}
		return true
	}
	binary, ok := e.(*ast.BinaryExpr)
	return ok && typekind.IsBasic(c.Info.TypeOf(binary.X), types.IsBoolean) && c.scanExpr(binary.X) && c.scanExpr(binary.Y)
}

// note records that e is the key k of the element from, and returns its index.
func (c *chain) note(k key, e ast.Expr, from side) int {
	if k.shape = c.shape(e); from == second {
		k.shape = c.swapped(e)
	}
	i := slices.IndexFunc(c.keys, func(old *key) bool {
		// Of an unknown f, f(x, y) says nothing about f(y, x).
		written, _ := c.sideOf(old.x)
		return old.shape == k.shape && old.family == k.family && old.boolean == k.boolean && (k.boolean || k.lawful || written == from)
	})
	if i < 0 {
		i, c.keys, c.sides = len(c.keys), append(c.keys, &k), append(c.sides, [2]ast.Expr{})
	}
	c.sides[i][from] = e
	return i
}

// agrees tries every outcome of the keys from the n'th on.
func (c *chain) agrees(body []ast.Stmt, n int) bool {
	if n == len(c.keys) {
		return c.trial(body)
	}
	outcomes := []outcome{{0, 1}, {1, 0}, {0, 0}}
	if c.keys[n].boolean {
		outcomes = append(outcomes, outcome{1, 1})
	}
	for _, c.outcomes[n] = range outcomes {
		if !c.agrees(body, n+1) {
			return false
		}
	}
	return true
}

// trial reports whether body gives the chain's answer for the current outcomes,
// and evaluates just the keys that the chain does, among those that may panic.
func (c *chain) trial(body []ast.Stmt) bool {
	clear(c.evaluated)
	got, returned := c.run(body)
	want, decided := false, false
	for i, k := range c.keys {
		if needed := !decided; c.evaluated[i] != [2]bool{needed, needed} && !c.isSafe(i) {
			return false
		}
		if sign := c.outcomes[i].sign(); !decided && sign != 0 {
			want, decided = (sign > 0) == k.descending, true
		}
	}
	return returned && got == want
}

// run interprets stmts.
func (c *chain) run(stmts []ast.Stmt) (result, returned bool) {
	for _, stmt := range stmts {
		var branch []ast.Stmt
		switch stmt := stmt.(type) {
		case *ast.ReturnStmt:
			return c.eval(stmt.Results[0]), true
		case *ast.BlockStmt:
			branch = stmt.List
		case *ast.IfStmt:
			if branch = []ast.Stmt{stmt.Else}; c.eval(stmt.Cond) {
				branch = stmt.Body.List
			}
		case *ast.SwitchStmt:
			branch = c.choose(stmt)
		}
		if result, returned = c.run(branch); returned {
			break
		}
	}
	return result, returned
}

func (c *chain) choose(stmt *ast.SwitchStmt) (body []ast.Stmt) {
	for _, clause := range stmt.Body.List {
		if clause := clause.(*ast.CaseClause); clause.List == nil {
			body = clause.Body
		} else if c.eval(clause.List[0]) {
			return clause.Body
		}
	}
	return body
}

func (c *chain) eval(e ast.Expr) bool {
	e = ast.Unparen(e)
	if value, isConstant := c.truth(e); isConstant {
		return value
	}
	if a, ok := c.atoms[e]; ok {
		o := c.outcomes[a.key]
		if c.evaluated[a.key][a.from] = true; c.keys[a.key].boolean {
			return o[a.from] == 1
		}
		c.evaluated[a.key][a.from.other()] = true
		return holds(a.op, o[a.from]-o[a.from.other()])
	}
	binary, ok := e.(*ast.BinaryExpr)
	switch {
	case !ok:
		return !c.eval(e.(*ast.UnaryExpr).X)
	case binary.Op == token.LAND:
		return c.eval(binary.X) && c.eval(binary.Y)
	case binary.Op == token.LOR:
		return c.eval(binary.X) || c.eval(binary.Y)
	}
	return (c.eval(binary.X) == c.eval(binary.Y)) == (binary.Op == token.EQL)
}

// usesPrelude reports whether the variables of the prelude would all still be used.
func (c *chain) usesPrelude() bool {
	used := map[*types.Var]bool{}
	mark := func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			if v, ok := c.Info.Uses[id].(*types.Var); ok {
				used[v] = true
			}
		}
		return true
	}
	for _, stmt := range c.prelude {
		ast.Inspect(stmt, mark)
	}
	for i, k := range c.keys {
		switch {
		case k.threeWay != nil:
			ast.Inspect(k.threeWay, mark)
		default:
			ast.Inspect(c.sides[i][first], mark)
			ast.Inspect(c.sides[i][second], mark)
		}
	}
	for v := range c.values {
		if !used[v] && v.Name() != "_" && !slices.Contains(c.names[:], v.Name()) {
			return false
		}
	}
	return true
}
