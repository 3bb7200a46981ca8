package capture

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/capture/internal/escape"
	"github.com/funclint/funclint/analyzers/capture/internal/occasion"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/source"
	"github.com/funclint/funclint/internal/proof/stdlib"
	"github.com/funclint/funclint/internal/proof/syntax"
	"github.com/funclint/funclint/internal/proof/typekind"
	"github.com/funclint/funclint/internal/rule"
)

var handlerRule = &rule.Rule{
	Name:    "handler",
	Summary: "a handler writes a variable of the function that made it",
	Why: "A server calls one handler for many requests at once, so they all share whatever its maker declared. " +
		"The rule knows the handlers, middleware and interceptors of net/http, gin, echo, fiber and gRPC, " +
		"those of any framework whose context holds a request and its writer, and any returned func that the package runs on several goroutines.",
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
	if !syntax.EnclosingFunc(lit).Valid() {
		return
	}
	serves := stdlib.IsHandler(c.Signature(lit)) && !c.isForTests(lit) && c.HasFate(lit, handedOver)
	if !serves && !c.isReturned(lit) {
		return
	}
	for _, local := range c.captured(lit) {
		if c.reported[local.Var] {
			continue
		}
		writes := c.finder.Unguarded(local, lit)
		if len(writes) == 0 {
			continue
		}
		if start, ok := c.finder.RunsAtOnce(lit, local.Func); ok {
			c.reportHandler(local, writes, "call of the returned func", related(start.Node(), "the calls start here"))
		} else if serves && !c.isPerRequest(local) && !isStateOfReceiver(writes[0]) && !setsResult(writes[0]) && !c.finder.Reports(local, writes[0]) {
			c.reportHandler(local, writes, "request", related(lit.Node().(*ast.FuncLit).Type, "this serves many requests at once"))
		}
	}
}

// isReturned reports whether the function around lit returns it, as a func or in an interface.
func (c *checker) isReturned(lit inspector.Cursor) bool {
	for result := range c.Signature(syntax.EnclosingFunc(lit)).Results().Variables() {
		t := result.Type()
		if _, isFunc := t.Underlying().(*types.Signature); isFunc || types.IsInterface(t) && !typekind.IsError(t) {
			return c.HasFate(lit, []escape.Kind{escape.Returned})
		}
	}
	return false
}

var handedOver = []escape.Kind{escape.Returned, escape.Stored, escape.Kept, escape.Sent, escape.Unknown, escape.Spawned}

// isForTests reports whether lit is part of a test or its helpers, whose requests mostly come one at a time.
func (c *checker) isForTests(lit inspector.Cursor) bool {
	file := c.File(lit.Node().Pos())
	return file.IsTest() || slices.ContainsFunc(file.Syntax.Imports, func(spec *ast.ImportSpec) bool {
		path := source.ImportPath(spec)
		return path == "testing" || path == "net/http/httptest" && c.Types.Name() != "main" && c.usesTestServer(lit)
	})
}

// usesTestServer reports whether the file of lit starts a server of package httptest.
func (c *checker) usesTestServer(lit inspector.Cursor) bool {
	for at := range c.File(lit.Node().Pos()).Cursor.Preorder((*ast.SelectorExpr)(nil)) {
		if fn, ok := c.Info.Uses[at.Node().(*ast.SelectorExpr).Sel].(*types.Func); ok && stdlib.StartsTestServer(fn) {
			return true
		}
	}
	return false
}

// setsResult reports whether o leaves a value for the caller of the handler's maker, who expects
// one request: in a named result, or as *p = x for a parameter p.
func setsResult(o *occasion.Occasion) bool {
	_, isWhole := o.Expr.Node().(*ast.StarExpr)
	isResult := o.Assigns() && o.Var.Kind() == types.ResultVar && !typekind.IsError(o.Var.Type())
	return isResult || isWhole && o.Mode == place.Write && o.Var.Kind() == types.ParamVar
}

// isStateOfReceiver reports whether o writes the object whose method makes the handler. It may be made for one request.
func isStateOfReceiver(o *occasion.Occasion) bool {
	return o.Var.Kind() == types.RecvVar && o.Indirect()
}

// isPerRequest reports whether local is declared anew for each request, by a function that is given it or serves it.
func (c *checker) isPerRequest(local *place.Local) bool {
	for call := range local.Func.Preorder((*ast.CallExpr)(nil)) {
		if syntax.CalledName(call.Node().(*ast.CallExpr)) == "ServeHTTP" && syntax.EnclosingFunc(call) == local.Func {
			return true
		}
	}
	for fn := local.Func; fn.Valid(); fn = syntax.EnclosingFunc(fn) {
		if stdlib.ServesOneRequest(c.Signature(fn)) {
			return true
		}
	}
	return false
}

func (c *checker) reportHandler(local *place.Local, writes []*occasion.Occasion, actor string, why analysis.RelatedInformation) {
	first := writes[0]
	finding := rule.Finding{
		At:      first.Ident.Node(),
		Related: []analysis.RelatedInformation{related(local.Def.Node(), "%s is declared once, here", local.Var.Name()), why},
	}
	advice := "work on a copy, or guard it with a mutex"
	if first.Assigns() {
		var tasks []inspector.Cursor
		for _, write := range writes {
			tasks = append(tasks, syntax.EnclosingFunc(write.Ident))
		}
		finding.Fix = c.ctx.NewFix()
		if c.writer.GiveOwn(finding.Fix, local, tasks); finding.Fix.Err() == nil {
			advice = "declare it inside the func"
		}
	}
	finding.Message = fmt.Sprintf("every %s writes the one %s declared at line %d; %s", actor, first.Place, c.line(local.Def), advice)
	c.report(local.Var, finding)
}
