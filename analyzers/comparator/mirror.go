package comparator

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// An answer is the operand of a return statement of less: a test, or else a
// constant that becomes sign.
type answer struct {
	expr ast.Expr
	test test
	sign int
}

// A mirror collects the answers of a less function that treats both elements
// alike, taking the same way through its body whichever comes first. Such a
// function keeps its statements, and only the answers change.
type mirror struct {
	*less
	answers []answer
}

func (l *less) asMirror() ([]answer, error) {
	m := &mirror{less: l}
	err := m.block(l.stmts)
	return m.answers, err
}

func (m *mirror) block(stmts []ast.Stmt) error {
	for i := 0; i < len(stmts); i++ {
		if i+1 < len(stmts) && m.opposites(branchOf(stmts[i]), branchOf(stmts[i+1])) {
			i++
		} else if err := m.stmt(stmts[i]); err != nil {
			return err
		}
	}
	return nil
}

func (m *mirror) stmt(stmt ast.Stmt) error {
	switch stmt := stmt.(type) {
	case nil:
		return nil
	case *ast.BlockStmt:
		return m.block(stmt.List)
	case *ast.ReturnStmt:
		if len(stmt.Results) == 1 {
			return m.answer(stmt.Results[0])
		}
	case *ast.IfStmt:
		if other, ok := stmt.Else.(*ast.IfStmt); ok && stmt.Init == nil && other.Init == nil &&
			m.opposites(branch{stmt.Cond, stmt.Body.List}, branch{other.Cond, other.Body.List}) {
			return m.stmt(other.Else)
		}
		return cmp.Or(m.stmt(stmt.Init), m.symmetric(stmt.Cond), m.stmt(stmt.Body), m.stmt(stmt.Else))
	case *ast.SwitchStmt:
		return cmp.Or(m.stmt(stmt.Init), m.symmetric(stmt.Tag), m.stmt(stmt.Body))
	case *ast.CaseClause:
		return cmp.Or(m.symmetric(stmt.List...), m.block(stmt.Body))
	case *ast.ForStmt:
		if post, ok := stmt.Post.(*ast.IncDecStmt); ok && m.isCounter(stmt.Init, post) {
			return cmp.Or(m.symmetric(stmt.Cond), m.stmt(stmt.Body))
		}
	case *ast.RangeStmt:
		if stmt.Tok != token.ASSIGN && (m.isSymmetric(stmt.X) || stmt.Value == nil && m.isArray(stmt.X)) {
			return m.stmt(stmt.Body)
		}
	case *ast.BranchStmt:
		if stmt.Label == nil {
			return nil
		}
	case *ast.AssignStmt:
		if m.isDefinition(stmt) {
			return nil
		}
	}
	return errors.New("less is not a comparison of keys: line " + strconv.Itoa(m.Line(stmt.Pos())))
}

func (m *mirror) isArray(e ast.Expr) bool {
	_, ok := m.Info.TypeOf(e).Underlying().(*types.Array)
	return ok
}

// isCounter reports whether init and post count in the same way for both elements.
func (m *mirror) isCounter(init ast.Stmt, post *ast.IncDecStmt) bool {
	if !m.isDefinition(init) {
		return false
	}
	start := init.(*ast.AssignStmt)
	return len(start.Lhs) == 1 && m.isSymmetric(start.Rhs[0]) && variableOf(m.Info, start.Lhs[0]) == variableOf(m.Info, post.X)
}

func (m *mirror) symmetric(conditions ...ast.Expr) error {
	for _, e := range conditions {
		if !m.isSymmetric(e) {
			return errors.New("less treats its elements differently: " + types.ExprString(e))
		}
	}
	return nil
}

func (m *mirror) answer(e ast.Expr) error {
	if value, isConstant := m.truth(e); isConstant && !value {
		m.answers = append(m.answers, answer{expr: e})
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
	if _, isCall := ast.Unparen(e).(*ast.CallExpr); isCall {
		return errors.New("less calls a function that has no three-way form: " + types.ExprString(e))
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
func (w *writer) mirror(answers []answer) function {
	for _, a := range answers {
		text := strconv.Itoa(a.sign)
		if a.test.x != nil {
			text = w.threeWay(a.test, a.test.op)
		}
		w.subst[a.expr] = text
	}
	_, opening := w.opening()
	return function{body: opening + w.move(w.stmts[0].Pos(), w.stmts[len(w.stmts)-1].End()) + w.closing()}
}
