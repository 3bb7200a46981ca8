package order

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
)

// reliable reports whether the wait in the statement branch can be taken to happen
// whenever it matters to the goroutine that site starts. Nothing suggests so if
// the goroutine always starts and no other code asks what the branch asks.
func (b *Body) reliable(branch ast.Node, site inspector.Cursor) bool {
	stmt, ok := branch.(*ast.IfStmt)
	if !ok || stmt.Init != nil {
		return true
	}
	for outer := range site.Enclosing((*ast.IfStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil), (*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)) {
		if syntax.Contains(outer.Node(), branch.Pos()) || !syntax.Contains(b.Block, outer.Node().Pos()) {
			break
		}
		return true
	}
	if b.asked == nil {
		b.asked = map[string]int{}
		for n := range ast.Preorder(b.Block) {
			if other, ok := n.(*ast.IfStmt); ok {
				for operand := range operands(other.Cond) {
					b.asked[operand]++
				}
			}
		}
	}
	for operand := range operands(stmt.Cond) {
		if b.asked[operand] > 1 {
			return true
		}
	}
	return false
}

// operands returns the names and fields in cond, as they are spelt.
func operands(cond ast.Expr) map[string]bool {
	found := map[string]bool{}
	ast.Inspect(cond, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if types.Universe.Lookup(n.Name) == nil {
				found[n.Name] = true
			}
		case *ast.SelectorExpr:
			found[types.ExprString(n)] = true
			return false
		}
		return true
	})
	return found
}

// excludes reports whether the operation e lies on a way, through a select or to a return, that
// rules out the code at site, which is to come after e, if before is set, or else ahead of it.
func (e event) excludes(site inspector.Cursor, before bool) bool {
	clause, ok := commClause(e.site)
	if _, isRange := e.site.Node().(*ast.RangeStmt); isRange && e.site.Contains(site) || ok && clause.Contains(site) {
		return !before && e.Kind == Receive // The next value only sets the same code going again.
	} else if !ok {
		block, isBlock := blockOf(e.site).Node().(*ast.BlockStmt)
		return before && isBlock && syntax.EndsInReturn(block.List) && !syntax.Contains(block, site.Node().Pos())
	}
	if _, repeats := place.Loop(clause); !repeats && clause.Parent().Contains(site) {
		return true
	}
	return before && (e.optional || syntax.EndsInReturn(clause.Node().(*ast.CommClause).Body))
}

// throttles reports whether at is part of for running >= limit { wait }, which lets several goroutines run.
func (a *Analysis) throttles(at inspector.Cursor) bool {
	outer, repeats := place.Loop(at)
	loop, ok := outer.Node().(*ast.ForStmt)
	if !repeats || !ok || loop.Post != nil {
		return false
	}
	test, ok := loop.Cond.(*ast.BinaryExpr)
	return ok && (test.Op == token.GEQ || test.Op == token.GTR) && !a.isAtMostOne(test.Y)
}

// takesFirst reports whether at is the only receive from a channel on which several
// goroutines each send the same thing, so that it waits for none of them in particular.
func (a *Analysis) takesFirst(at inspector.Cursor, receive Op) bool {
	_, repeats := place.Loop(at)
	if _, isRange := at.Node().(*ast.RangeStmt); isRange || repeats || !receive.Private {
		return false
	}
	channel := a.Local(receive.Var)
	var sent []string
	for _, use := range slices.Backward(channel.Accesses) { // another receive, which ends the search, comes late
		if use.Mode == place.Write || at.Contains(use.Ident) {
			continue
		}
		send, ok := use.Ident.Parent().Node().(*ast.SendStmt)
		task := syntax.EnclosingFunc(use.Ident)
		if !ok || task.Contains(at) || !a.IsGoroutine(task) || blockOf(use.Ident) != place.Body(task) || !blockOf(task).Contains(at) {
			return false
		}
		sent = append(sent, types.ExprString(send.Value))
	}
	return len(sent) > 1 && len(slices.Compact(sent)) == 1
}

// commClause returns the case of a select that the send or receive at heads.
func commClause(at inspector.Cursor) (inspector.Cursor, bool) {
	if _, isReceive := at.Node().(*ast.UnaryExpr); isReceive {
		at = syntax.Outer(at).Parent()
	}
	return at.Parent(), at.ParentEdgeKind() == edge.CommClause_Comm
}

// FlagTests marks where a function reads a flag that it sets beside starting a
// goroutine at site, and so may keep out of the goroutine's way. The variable except is no flag.
func (a *Analysis) FlagTests(site inspector.Cursor, except *types.Var) ctrl.Marks {
	var times []ctrl.Time
	flags := a.flagsSetIn(blockOf(site))
	if block := blockOf(site); block.ParentEdgeKind() == edge.IfStmt_Body {
		flags = slices.Concat(flags, a.flagsSetIn(blockOf(block.Parent())))
	}
	for _, flag := range flags {
		for _, use := range a.Local(flag.Var).Accesses {
			if flag.Var != except && use.Mode == place.Read && slices.Equal(use.Path, flag.Path) {
				times = append(times, ctrl.Reading(use.Ident))
			}
		}
	}
	return ctrl.Moments(times)
}

// flagsSetIn returns, each once, the flags in local variables that the statements of block set.
func (a *Analysis) flagsSetIn(block inspector.Cursor) []place.Place {
	flags, ok := a.flags[block]
	if !ok {
		for stmt := range block.Children() {
			if flag, ok := a.flagSetBy(stmt.Node()); ok && a.Local(flag.Var) != nil && !slices.ContainsFunc(flags, flag.Leads) {
				flags = append(flags, flag)
			}
		}
		a.flags[block] = flags
	}
	return flags
}

// flagSetBy returns the variable or field that stmt sets to true or false, or the channel that it switches off.
func (a *Analysis) flagSetBy(stmt ast.Node) (place.Place, bool) {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || assign.Tok != token.ASSIGN {
		return place.Place{}, false
	}
	p, ok := place.Of(a.Info, assign.Lhs[0])
	_, isChannel := place.Underlying(a.Info, assign.Lhs[0]).(*types.Chan)
	value := a.Info.Types[assign.Rhs[0]]
	return p, ok && !p.Varies() && (isChannel && value.IsNil() || value.Value != nil && typekind.IsBasic(value.Type, types.IsBoolean))
}
