package match

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/funclint/funclint/internal/proof/place"
)

// Assignment takes apart a statement of the form lhs op rhs, for any of ops.
func Assignment(stmt ast.Stmt, ops ...token.Token) (lhs, rhs ast.Expr, ok bool) {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || len(assign.Rhs) != 1 || !slices.Contains(ops, assign.Tok) {
		return nil, nil, false
	}
	return ast.Unparen(assign.Lhs[0]), ast.Unparen(assign.Rhs[0]), true
}

// Setting takes apart x = v, x := v, var x = v and, with a nil value, var x T.
func Setting(stmt ast.Stmt) (lhs, value ast.Expr, ok bool) {
	decl, ok := stmt.(*ast.DeclStmt)
	if !ok {
		return Assignment(stmt, token.ASSIGN, token.DEFINE)
	}
	gen := decl.Decl.(*ast.GenDecl)
	if gen.Tok != token.VAR || len(gen.Specs) != 1 {
		return nil, nil, false
	}
	spec := gen.Specs[0].(*ast.ValueSpec)
	if len(spec.Values) == 1 {
		value = ast.Unparen(spec.Values[0])
	}
	return spec.Names[0], value, len(spec.Names) == 1
}

// A Set is a variable or other place, and the value that a statement gives it.
type Set struct {
	Place ast.Expr
	Value ast.Expr // nil for var x T
}

// Settings is like [Setting], for a statement that may set several places, as a, b := x, y and var a, b T do.
func Settings(stmt ast.Stmt) []Set {
	var sets []Set
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		if len(stmt.Lhs) == len(stmt.Rhs) && (stmt.Tok == token.ASSIGN || stmt.Tok == token.DEFINE) {
			for i, lhs := range stmt.Lhs {
				sets = append(sets, Set{ast.Unparen(lhs), ast.Unparen(stmt.Rhs[i])})
			}
		}
	case *ast.DeclStmt:
		gen := stmt.Decl.(*ast.GenDecl)
		for _, spec := range gen.Specs {
			spec, ok := spec.(*ast.ValueSpec)
			if !ok || gen.Tok != token.VAR || len(spec.Values) != 0 && len(spec.Values) != len(spec.Names) {
				return nil
			}
			for i, name := range spec.Names {
				set := Set{Place: name}
				if len(spec.Values) > 0 {
					set.Value = ast.Unparen(spec.Values[i])
				}
				sets = append(sets, set)
			}
		}
	}
	return sets
}

// Declares reports whether stmt, which [Setting] accepts, declares its variable.
func Declares(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return !ok || assign.Tok == token.DEFINE
}

// Returned returns the operands of stmt if it is a return statement.
func Returned(stmt ast.Stmt) []ast.Expr {
	if ret, ok := stmt.(*ast.ReturnStmt); ok {
		return ret.Results
	}
	return nil
}

// Incremented returns x if stmt is x++, x += 1 or x = x + 1.
func (p *Matcher) Incremented(stmt ast.Stmt) ast.Expr {
	if inc, ok := stmt.(*ast.IncDecStmt); ok && inc.Tok == token.INC {
		return ast.Unparen(inc.X)
	}
	if total, term := p.Addition(stmt); total != nil && p.IsInt(term, 1) {
		return total
	}
	return nil
}

// Addition takes apart total += term, total = total + term and total = term + total.
func (p *Matcher) Addition(stmt ast.Stmt) (total, term ast.Expr) {
	if total, term, ok := Assignment(stmt, token.ADD_ASSIGN); ok {
		return total, term
	}
	total, rhs, _ := Assignment(stmt, token.ASSIGN)
	switch sum, ok := rhs.(*ast.BinaryExpr); {
	case !ok || sum.Op != token.ADD:
	case p.Same(total, sum.X):
		return total, ast.Unparen(sum.Y)
	case p.Same(total, sum.Y):
		return total, ast.Unparen(sum.X)
	}
	return nil, nil
}

// Evaluated returns the expression that stmt consists of, or nil.
func Evaluated(stmt ast.Stmt) ast.Expr {
	if s, ok := stmt.(*ast.ExprStmt); ok {
		return s.X
	}
	return nil
}

// DeclaredValue returns the value with which the local variable v is declared,
// if that is spelt out, and whether it is known to be zero.
func (p *Matcher) DeclaredValue(v *types.Var) (value ast.Expr, zero bool) {
	local := place.For(p).Local(v)
	if local == nil || local.Initial == nil {
		return nil, local != nil && local.StartsZero
	}
	return local.Initial, p.IsZero(local.Initial, v.Type())
}

// Leaves reports whether stmts end in a return or a jump.
func Leaves(stmts []ast.Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	switch stmts[len(stmts)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	}
	return false
}

// Definitions returns what stmt declares in the block that holds it.
func (p *Matcher) Definitions(stmt ast.Stmt) []types.Object {
	var names []*ast.Ident
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		for _, lhs := range stmt.Lhs {
			if id, ok := lhs.(*ast.Ident); ok {
				names = append(names, id)
			}
		}
	case *ast.DeclStmt:
		for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
			if values, ok := spec.(*ast.ValueSpec); ok {
				names = append(names, values.Names...)
			} else {
				names = append(names, spec.(*ast.TypeSpec).Name)
			}
		}
	}
	var objects []types.Object
	for _, name := range names {
		if obj := p.Info.Defs[name]; obj != nil && name.Name != "_" {
			objects = append(objects, obj)
		}
	}
	return objects
}

// StartsCount reports whether stmt declares n as zero.
func (p *Matcher) StartsCount(stmt ast.Stmt, n *types.Var) bool {
	lhs, value, ok := Setting(stmt)
	return ok && Declares(stmt) && p.Is(lhs, n) && (value == nil || p.IsInt(value, 0))
}
