package capture

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/declare"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/order"
	"github.com/funclint/funclint/analyzers/capture/internal/race"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

// Rules are the rules of [Analyzer]. A variable is reported by the first that applies.
var Rules = &rule.Set{
	Name:    "capture",
	Summary: "find closures that capture the wrong variable",
	Hazards: true,
	Rules:   []*rule.Rule{loopVarRule, outerVarRule, loopCopyRule, sharedVarRule, handlerRule, callbackRule, deferredRule, pollRule, reassignedRule},
}

// Analyzer reports closures that share a variable by mistake.
var Analyzer = rule.NewAnalyzer(Rules)

// A checker is what the rules know about one package.
type checker struct {
	ctx    *rule.Context
	pkg    *place.Index
	order  *order.Analysis
	escape *escape.Analysis
	events *timeline.Analysis
	finder *race.Finder
	writer *declare.Writer

	checked  map[check]bool
	reported map[*types.Var]bool
}

type check struct {
	rule string
	v    *types.Var
}

func newChecker(ctx *rule.Context) *checker {
	c := &checker{ctx: ctx, pkg: place.For(ctx.Package), order: order.New(ctx.Package), checked: map[check]bool{}, reported: map[*types.Var]bool{}}
	c.escape = escape.New(c.pkg, c.order)
	c.events = timeline.New(c.pkg, c.order, c.escape)
	c.finder = race.NewFinder(c.pkg, c.order, c.escape, c.events)
	c.writer = declare.NewWriter(c.pkg, c.order, c.escape, c.events)
	return c
}

var (
	loops            = []ast.Node{(*ast.ForStmt)(nil), (*ast.RangeStmt)(nil)}
	threeClauseLoops = []ast.Node{(*ast.ForStmt)(nil)}
)

// within restricts check to the literals that lie, however deeply, in one of the given kinds of node.
func within(kinds []ast.Node, check func(*rule.Context, inspector.Cursor)) func(*rule.Context, inspector.Cursor) {
	return func(ctx *rule.Context, lit inspector.Cursor) {
		for range lit.Enclosing(kinds...) {
			check(ctx, lit)
			return
		}
	}
}

// eachCaptured makes the Check of a rule that looks once at each variable
// captured by a literal that has one of the given sinks.
func eachCaptured(name string, look func(*checker, *place.Local), sinks ...escape.Kind) func(*rule.Context, inspector.Cursor) {
	return func(ctx *rule.Context, lit inspector.Cursor) {
		c := rule.Shared(ctx, newChecker)
		if !syntax.EnclosingFunc(lit).Valid() || !c.events.HasSink(lit, sinks) {
			return
		}
		for _, local := range c.captured(lit) {
			if !c.checked[check{name, local.Var}] && !c.reported[local.Var] {
				c.checked[check{name, local.Var}] = true
				look(c, local)
			}
		}
	}
}

// captured returns the variables that lit captures, and those of the closures that it names.
func (c *checker) captured(lit inspector.Cursor) []*place.Local {
	var all []*place.Local
	seen := map[*types.Var]bool{}
	for queue := slices.Concat(c.events.FreeVariables(lit), c.references(lit)); len(queue) > 0; queue = queue[1:] {
		local := c.pkg.Local(queue[0])
		if local == nil || seen[local.Var] {
			continue
		}
		all, seen[local.Var] = append(all, local), true
		if local.Value.Valid() && isLiteral(local.Value) {
			queue = append(queue, c.events.FreeVariables(local.Value)...)
		}
	}
	return all
}

// references returns the variables that lit is given a way to where it is called: go func(p *T) { ... }(&v).
func (c *checker) references(lit inspector.Cursor) (all []*types.Var) {
	if call, ok := lit.Parent().Node().(*ast.CallExpr); ok && call.Fun == lit.Node() {
		for _, arg := range call.Args {
			switch place.Underlying(c.pkg.Info, arg).(type) {
			case *types.Pointer, *types.Map:
				if p, ok := place.Referent(c.pkg.Info, arg); ok {
					all = append(all, p.Var)
				}
			}
		}
	}
	return all
}

func isLiteral(at inspector.Cursor) bool {
	_, ok := at.Node().(*ast.FuncLit)
	return ok
}

// report records a finding about v, which later rules then leave alone.
func (c *checker) report(v *types.Var, f rule.Finding) {
	c.reported[v] = true
	c.ctx.Report(f)
}

func related(n ast.Node, format string, args ...any) analysis.RelatedInformation {
	return analysis.RelatedInformation{Pos: n.Pos(), End: n.End(), Message: fmt.Sprintf(format, args...)}
}

// line returns the line of at as the user sees it in a finding.
func (c *checker) line(at inspector.Cursor) int { return c.pkg.Fset.Position(at.Node().Pos()).Line }
