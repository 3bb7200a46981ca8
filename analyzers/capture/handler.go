package capture

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/ctrl"
	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/library"
	"github.com/funclint/funclint/analyzers/capture/internal/timeline"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/rule"
)

var handlerRule = &rule.Rule{
	Name:    "handler",
	Summary: "a handler writes a variable of the function that made it",
	Why: "A server calls one handler for many requests at once, so they all share whatever the enclosing function declared. " +
		"The rule knows the handlers, middleware and interceptors of net/http, gin, echo, fiber and gRPC, " +
		"and those of any framework whose context holds a request and its writer. It also reports a returned func that the package " +
		"runs on several goroutines, or that sets an outer variable only for its own use.",
	Before: `import (
	"net/http"
	"strconv"
)

func Limit(max int, next http.Handler) http.Handler {
	var size int
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ = strconv.Atoi(r.FormValue("size"))
		if size <= max {
			next.ServeHTTP(w, r)
		}
	})
}`,
	After: `import (
	"net/http"
	"strconv"
)

func Limit(max int, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.FormValue("size"))
		if size <= max {
			next.ServeHTTP(w, r)
		}
	})
}`,
	Fix: rule.SafeFix,
	Safety: "The fix declares the variable in the handler. It is offered only if the handler sets " +
		"the variable before reading it and no other code can read that value.",
	Nodes: []ast.Node{(*ast.FuncLit)(nil)},
	Check: handler,
}

// handler reports
//
//	var v T
//	return func(w http.ResponseWriter, r *http.Request) { v = ... }
func handler(ctx *rule.Context, lit inspector.Cursor) {
	c := rule.Shared(ctx, newChecker)
	if !syntax.EnclosingFunc(lit).Valid() || !c.serves(lit) && !c.outlivesFunction(lit) {
		return
	}
	for _, local := range c.captured(lit) {
		if sharing, ok := c.sharedByCalls(local, lit); ok && !c.reported[local.Var] {
			c.reportHandler(local, sharing)
		}
	}
}

// A sharing is the writes to a variable that all calls of a func share, and what shows that they should not.
type sharing struct {
	writes   []*timeline.Event
	actor    string
	evidence analysis.RelatedInformation
}

func (c *checker) sharedByCalls(local *place.Local, lit inspector.Cursor) (sharing, bool) {
	const call = "call of the returned func"
	writes, header := c.finder.Unguarded(local, lit), lit.Node().(*ast.FuncLit).Type
	if len(writes) == 0 {
		return sharing{}, false
	}
	if start, ok := c.finder.RunsAtOnce(lit, local.Func); ok {
		return sharing{writes, call, related(start.Node(), "the calls start here")}, true
	}
	if c.serves(lit) {
		_, isWhole := writes[0].Expr.Node().(*ast.StarExpr)
		setsResult := isWhole && writes[0].Mode == place.Write && local.Var.Kind() == types.ParamVar // for a caller that makes one request
		return sharing{writes, "request", related(header, "this serves many requests at once")}, !setsResult && !c.isPerRequest(local)
	}
	isScratch := takesData(c.pkg.Signature(lit)) && !c.isForTests(lit) && c.outlivesFunction(lit) && syntax.EnclosingFunc(writes[0].Ident) == lit &&
		slices.ContainsFunc(local.Within(lit.Node().Pos(), lit.Node().End()), place.Access.NeedsValue)
	return sharing{writes, "call of the func", related(header, "each call sets %s for its own use", local.Var.Name())},
		isScratch && c.writer.IsOwn(local, []inspector.Cursor{lit})
}

// serves reports whether lit is a handler that is given to a server.
func (c *checker) serves(lit inspector.Cursor) bool {
	return library.IsHandler(c.pkg.Signature(lit)) && !c.isForTests(lit) && c.events.HasSink(lit, handedOver)
}

// outlivesFunction reports whether lit is returned, or assigned to a field.
func (c *checker) outlivesFunction(lit inspector.Cursor) bool {
	return slices.ContainsFunc(c.escape.Onward(c.escape.Of(lit), c.escape.Names), func(s escape.Sink) bool {
		_, isCall := s.At.Node().(*ast.CallExpr)
		return s.Kind == escape.Returned || s.Kind == escape.Stored && !isCall && s.InField()
	})
}

// takesData reports whether a func of type sig is called for one input after another. An iterator is not.
func takesData(sig *types.Signature) bool {
	return slices.ContainsFunc(slices.Collect(sig.Params().Variables()), func(v *types.Var) bool {
		_, isFunc := v.Type().Underlying().(*types.Signature)
		return !isFunc
	})
}

var handedOver = []escape.Kind{escape.Returned, escape.Stored, escape.Kept, escape.Sent, escape.Unknown, escape.Spawned}

// isForTests reports whether lit is part of a test or its helpers, whose requests mostly come one at a time.
func (c *checker) isForTests(lit inspector.Cursor) bool {
	file := c.pkg.File(lit.Node().Pos())
	return file.IsTest() || slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool {
		path := source.ImportPath(spec)
		return path == "testing" || path == "net/http/httptest" && c.pkg.Types.Name() != "main" && c.usesTestServer(lit)
	})
}

// usesTestServer reports whether the file of lit starts a server of package httptest.
func (c *checker) usesTestServer(lit inspector.Cursor) bool {
	for at := range c.pkg.File(lit.Node().Pos()).Cursor.Preorder((*ast.CallExpr)(nil)) {
		if c.order.Listed(at.Node()).Role == library.StartsTestHost {
			return true
		}
	}
	return false
}

// isPerRequest reports whether local is declared anew for each request, by a function that is given it or serves it.
func (c *checker) isPerRequest(local *place.Local) bool {
	for call := range local.Func.Preorder((*ast.CallExpr)(nil)) {
		if c.order.Listed(call.Node()).Role == library.Serves && ctrl.Function(call) == ctrl.Function(local.Def) {
			return true
		}
	}
	for fn := local.Func; fn.Valid(); fn = syntax.EnclosingFunc(fn) {
		if library.ServesOneRequest(c.pkg.Signature(fn)) {
			return true
		}
	}
	return false
}

func (c *checker) reportHandler(local *place.Local, s sharing) {
	first := s.writes[0]
	finding := rule.Finding{
		At:      first.Ident.Node(),
		Related: []analysis.RelatedInformation{related(local.Def.Node(), "%s is declared once, here", local.Var.Name()), s.evidence},
	}
	advice := "work on a copy, or guard it with a mutex"
	if first.Assigns() {
		var tasks []inspector.Cursor
		for _, write := range s.writes {
			tasks = append(tasks, syntax.EnclosingFunc(write.Ident))
		}
		finding.Fix = c.ctx.NewFix()
		if c.writer.GiveOwn(finding.Fix, local, tasks); finding.Fix.Err() == nil {
			advice = "declare it inside the func"
		}
	}
	finding.Message = fmt.Sprintf("every %s writes the one %s declared at line %d; %s", s.actor, first.Place, c.line(local.Def), advice)
	c.report(local.Var, finding)
}
