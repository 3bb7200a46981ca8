package less

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// An answer is the operand of a return statement of less: a test, a boolean that
// is known to differ between the elements, or else a constant that becomes sign.
type answer struct {
	expr    ast.Expr
	test    test
	boolean *ast.ReturnStmt
	sign    int
}

// A mirror collects the answers of a less function that treats both elements
// alike, taking the same way through its body whichever comes first. Such a
// function keeps its statements, and only the answers change.
type mirror struct {
	*Func
	answers []answer
	untied  []shape // the keys that are known to differ
}

func (l *Func) asMirror() ([]answer, error) {
	m := &mirror{Func: l}
	err := m.block(l.stmts)
	return m.answers, err
}

func (m *mirror) block(stmts []ast.Stmt) error {
	defer m.forget(m.tied, m.untied)
	for i := 0; i < len(stmts); i++ {
		if i+1 < len(stmts) && m.opposites(branchOf(stmts[i]), branchOf(stmts[i+1])) {
			i++
		} else if err := m.stmt(stmts[i]); err != nil {
			return err
		} else if cond := passedIfFalse(stmts[i]); cond != nil {
			m.learn(cond, false)
		}
	}
	return nil
}

func (m *mirror) stmt(stmt ast.Stmt) error {
	if stmt == nil || m.isDefinition(stmt) {
		return nil
	}
	switch stmt := stmt.(type) {
	case *ast.BlockStmt:
		return m.block(stmt.List)
	case *ast.ReturnStmt:
		if len(stmt.Results) == 1 {
			return m.answer(stmt)
		}
	case *ast.IfStmt:
		return m.ifStmt(stmt)
	case *ast.SwitchStmt:
		return m.switchStmt(stmt)
	case *ast.CaseClause:
		if len(stmt.List) == 1 {
			return cmp.Or(m.symmetric(stmt.List[0]), m.given(stmt.List[0], true, stmt.Body...))
		}
		return cmp.Or(m.symmetric(stmt.List...), m.block(stmt.Body))
	case *ast.ExprStmt:
		if call, ok := stmt.X.(*ast.CallExpr); ok && IsBuiltin(m.Info, call, "panic") {
			return nil
		}
	}
	return errors.New("less is not a comparison of keys: line " + strconv.Itoa(m.Line(stmt.Pos())))
}

func (m *mirror) ifStmt(stmt *ast.IfStmt) error {
	if other, ok := stmt.Else.(*ast.IfStmt); ok && other.Init == nil &&
		m.opposites(branch{stmt.Cond, stmt.Body.List}, branch{other.Cond, other.Body.List}) {
		return cmp.Or(m.stmt(stmt.Init), m.stmt(other.Else))
	}
	return cmp.Or(m.stmt(stmt.Init), m.symmetric(stmt.Cond), m.given(stmt.Cond, true, stmt.Body), m.given(stmt.Cond, false, stmt.Else))
}

func (m *mirror) switchStmt(stmt *ast.SwitchStmt) error {
	if stmt.Tag == nil {
		return cmp.Or(m.stmt(stmt.Init), m.stmt(stmt.Body))
	}
	err := cmp.Or(m.stmt(stmt.Init), m.symmetric(stmt.Tag))
	for _, clause := range stmt.Body.List {
		clause := clause.(*ast.CaseClause)
		err = cmp.Or(err, m.symmetric(clause.List...), m.block(clause.Body))
	}
	return err
}

func (m *mirror) symmetric(conditions ...ast.Expr) error {
	for _, e := range conditions {
		if !m.isSymmetric(e) {
			return errors.New("less treats its elements differently: " + types.ExprString(e))
		}
	}
	return nil
}

func (m *mirror) answer(ret *ast.ReturnStmt) error {
	e := ret.Results[0]
	if value, isConstant := m.truth(e); isConstant && !value {
		m.answers = append(m.answers, answer{expr: e})
		return nil
	}
	if m.decides(e) {
		m.answers = append(m.answers, answer{expr: e, boolean: ret})
		return nil
	}
	t, ok := m.test(e)
	switch {
	case ok && (t.op == token.LSS || t.op == token.GTR):
		m.answers = append(m.answers, answer{expr: e, test: t})
		return nil
	case ok:
		return errors.New("less is not a strict order: " + types.ExprString(e))
	}
	return m.whyNoAnswer(ast.Unparen(e))
}

func (m *mirror) whyNoAnswer(e ast.Expr) error {
	switch e := e.(type) {
	case *ast.CallExpr:
		return errors.New("less calls a function that has no three-way form: " + types.ExprString(e))
	case *ast.BinaryExpr:
		x, xIsKey := m.sideOf(e.X)
		if y, yIsKey := m.sideOf(e.Y); e.Op == token.LAND && xIsKey && yIsKey && x != y {
			return errors.New("the result would be longer: a key is a boolean")
		}
	}
	return errors.New("less is not a comparison of keys: " + types.ExprString(e))
}

// A branch is a condition and the statements that it leads to.
type branch struct {
	cond ast.Expr
	body []ast.Stmt
}

func branchOf(stmt ast.Stmt) branch {
	switch stmt := stmt.(type) {
	case *ast.IfStmt:
		if stmt.Init == nil && stmt.Else == nil {
			return branch{stmt.Cond, stmt.Body.List}
		}
	case *ast.CaseClause:
		if len(stmt.List) == 1 {
			return branch{stmt.List[0], stmt.Body}
		}
	}
	return branch{}
}

// opposites reports whether a and b are a pair of the form
//
//	if x < y { return true }
//	if y < x { return false }
//
// and if so notes their answers.
func (m *mirror) opposites(a, b branch) bool {
	yes, no := m.constantAnswer(a), m.constantAnswer(b)
	if yes == nil || no == nil || m.shape(a.cond) != m.swapped(b.cond) || m.isSymmetric(a.cond) {
		return false
	}
	if value, _ := m.truth(yes); !value {
		// With the false first, both conditions could hold for equal elements.
		if t, ok := m.test(a.cond); !ok || t.op != token.LSS && t.op != token.GTR {
			return false
		}
		yes, no = no, yes
	}
	isYes, _ := m.truth(yes)
	if isNo, _ := m.truth(no); !isYes || isNo {
		return false
	}
	m.answers = append(m.answers, answer{expr: yes, sign: -1}, answer{expr: no, sign: 1})
	return true
}

// constantAnswer returns the constant that b returns at once, or nil.
func (m *mirror) constantAnswer(b branch) ast.Expr {
	if len(b.body) == 1 {
		if ret, ok := b.body[0].(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
			if _, isConstant := m.truth(ret.Results[0]); isConstant {
				return ret.Results[0]
			}
		}
	}
	return nil
}

// mirror writes the user's statements with new answers.
func (w *writer) mirror(answers []answer) Comparison {
	for _, a := range answers {
		switch {
		case a.boolean != nil:
			w.Subst[a.boolean] = "if " + w.condition(a.expr) + " {\nreturn -1\n}\nreturn 1"
		case a.test.x != nil:
			w.Subst[a.expr] = w.threeWay(a.test, a.test.op)
		default:
			w.Subst[a.expr] = strconv.Itoa(a.sign)
		}
	}
	_, opening := w.opening()
	return Comparison{body: opening + w.move(w.stmts[0].Pos(), w.stmts[len(w.stmts)-1].End()) + w.closing()}
}
