package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxParameters is how many a function may have once the fields have joined them.
const maxParameters = 6

// called writes a type whose method is only ever called as a plain function.
//
//	f := NewNameFormatter()      becomes   formatName(x)
//	f.Format(x)
//
//	padder{width}.pad(s)         becomes   pad(width, s)
func (w *writer) called(t *throwaway.Type) (form, error) {
	generic, err := w.declaredName(t)
	if err != nil {
		return form{}, err
	}
	name, err := w.functionName(t)
	if err != nil {
		return form{}, err
	}
	if other := w.commentNaming(t); other != nil && name != t.Name() {
		return form{}, w.errComment(t, other)
	}
	st, err := w.stateOf(t)
	if err != nil {
		return form{}, err
	}
	if err := w.fitsOneCall(t, st); err != nil {
		return form{}, err
	}
	for _, made := range t.Sites {
		if err := w.deleteHolder(t, made); err != nil {
			return form{}, err
		}
	}
	for _, u := range t.Uses {
		w.replaceCall(t, st, u, name)
	}
	w.deleteIdleInterface(t)
	return form{called: true, finish: func() {
		head := "func " + name + strings.TrimPrefix(generic, t.Name())
		w.replaceMethod(t, subject{name, "is"}, nil, w.functionFrom(t, t.Decl.Type.Params.End(), head+w.parameterList(t, st, head), inPlace(t), 0))
	}}, nil
}

// parameterList returns the fields and the method's parameters in parentheses, a line each if they would not fit after head.
func (w *writer) parameterList(t *throwaway.Type, st *state, head string) string {
	params, list := t.Decl.Type.Params, w.parameters(t, st)
	if len(list) == 0 && w.Lines(params) > 1 {
		return w.renderNode(params, inPlace(t))
	}
	for i, param := range params.List {
		if text := w.renderNode(param, inPlace(t)); i == 0 && startsWithContext(t) {
			list = slices.Insert(list, 0, text)
		} else {
			list = append(list, text)
		}
	}
	flat := "(" + strings.Join(list, ", ") + ")"
	was := readable.Width(w.TextBetween(t.Decl.Pos(), t.Decl.Body.Lbrace+1))
	if w.Lines(params) == 1 && readable.Width(head+flat+w.TextBetween(params.End(), t.Decl.Body.Lbrace+1)) <= max(was, readable.MaxWidth) {
		return flat
	}
	return "(\n" + strings.Join(list, ",\n") + ",\n)"
}

func startsWithContext(t *throwaway.Type) bool {
	params := t.Signature().Params()
	return params.Len() > 0 && params.At(0).Type().String() == "context.Context" && len(t.Decl.Type.Params.List[0].Names) == 1
}

// fitsOneCall checks that the fields can join the method's arguments in each call.
func (w *writer) fitsOneCall(t *throwaway.Type, st *state) error {
	params := t.Signature().Params()
	switch {
	case len(t.Constructors) > 0:
		return readsWorse("its constructor does more than fill in the fields")
	case len(t.Fields) == 0:
		return nil
	case len(st.locals) > 0:
		return readsWorse("the type has state")
	case len(w.Comments(t.Decl.Type.Params.Pos(), t.Decl.Type.Params.End())) > 0:
		return readsWorse("the comments on its parameters would lose their places")
	case len(st.params)+params.Len() > maxParameters:
		return readsWorse("the function would have %d parameters", len(st.params)+params.Len())
	case params.Len() > 0 && params.At(0).Name() == "":
		return readsWorse("the method's parameters have no names")
	}
	for _, u := range t.Uses {
		at, _ := u.Call()
		call := at.Node().(*ast.CallExpr)
		if _, several := w.Info.TypeOf(firstOf(call.Args)).(*types.Tuple); several {
			return fmt.Errorf("the results of a call are the method's arguments at %s; give them names first", w.Where(call))
		}
		for _, value := range u.Origin.Site.Values {
			for i, arg := range call.Args {
				// The context comes to be evaluated first. A value that had a statement of its own comes to share one.
				if value != nil && (i == 0 && startsWithContext(t) && !w.commute(value, arg) || w.ReadsTooEarly(value, arg) && u.OwnSite() == nil) {
					return fmt.Errorf("the arguments at %s would be evaluated in another order; give them names first", w.Where(call))
				}
			}
		}
	}
	return nil
}

func firstOf(list []ast.Expr) ast.Expr {
	if len(list) == 0 {
		return nil
	}
	return list[0]
}

// deleteHolder deletes the declaration of the variable that the site initialises, if any.
// With fields, the next statement must start with the variable's only call, unless each call can repeat the values.
func (w *writer) deleteHolder(t *throwaway.Type, made *throwaway.Site) error {
	h := made.Holder
	if h == nil {
		if slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool { return u.OwnSite() == made }) {
			return nil
		}
		return readsWorse("the package keeps one in a variable, at %s", w.Where(made.At.Node()))
	}
	stmt := made.At.Parent()
	if assign, ok := stmt.Node().(*ast.AssignStmt); made.Declares == nil && (!ok || len(assign.Lhs) > 1) || stmt.ParentEdgeIndex() < 0 {
		return readsWorse("the variable %s has no statement to itself, at %s", h.Name(), w.Where(made.At.Node()))
	}
	if len(t.Fields) > 0 {
		call, _ := h.Uses[0].Call()
		if next, ok := stmt.NextSibling(); (len(h.Uses) > 1 || !ok || !startsWith(next, call)) && !w.canRepeat(t, made) {
			return readsWorse("%s holds its values for later calls, at %s", h.Name(), w.Where(made.At.Node()))
		}
	}
	if w.inMethod(stmt) {
		return readsWorse("its method makes a new %s, at %s", t.Name(), w.Where(stmt.Node()))
	}
	w.add(stmt.Node(), nil)
	w.fix.Delete(stmt.Node())
	return nil
}

// canRepeat reports whether the site has one or two values, each a variable that keeps its value from there on.
func (w *writer) canRepeat(t *throwaway.Type, made *throwaway.Site) bool {
	return len(t.Fields) <= 2 && isAgent(t.Name()) && !slices.ContainsFunc(made.Values, func(e ast.Expr) bool {
		name, _ := e.(*ast.Ident)
		v, ok := w.Info.Uses[name].(*types.Var)
		return !ok || !w.Vars(e.Pos()).Settled(v, e.Pos())
	})
}

// startsWith reports whether stmt evaluates call once, and before anything that could tell.
func startsWith(stmt, call inspector.Cursor) bool {
	for at := syntax.Outer(call); at != stmt; at = at.Parent() {
		switch kind, _ := at.ParentEdge(); kind {
		case edge.ExprStmt_X, edge.IfStmt_Init:
		case edge.ReturnStmt_Results:
			if len(at.Parent().Node().(*ast.ReturnStmt).Results) > 1 {
				return false
			}
		case edge.AssignStmt_Rhs:
			assign := at.Parent().Node().(*ast.AssignStmt)
			if len(assign.Rhs) > 1 || assign.Tok != token.DEFINE && assign.Tok != token.ASSIGN || slices.ContainsFunc(assign.Lhs, isNoName) {
				return false
			}
		case edge.CallExpr_Args:
			outer := at.Parent().Node().(*ast.CallExpr)
			fun, _ := outer.Fun.(*ast.SelectorExpr)
			isOther := func(arg ast.Expr) bool {
				_, literal := arg.(*ast.BasicLit)
				return arg != at.Node() && !literal
			}
			if slices.ContainsFunc(outer.Args, isOther) || isNoName(outer.Fun) && (fun == nil || isNoName(fun.X)) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

func isNoName(e ast.Expr) bool {
	_, ok := e.(*ast.Ident)
	return !ok
}

// replaceCall writes the call of u as one of the function called name.
func (w *writer) replaceCall(t *throwaway.Type, st *state, u *throwaway.Use, name string) {
	at, _ := u.Call()
	call, made := at.Node().(*ast.CallExpr), u.Origin.Site
	w.add(call, func(to destination) string {
		callee, owner := name, t.Named.Obj().Pkg()
		if !w.Together(t.Decl.Pos(), to.pos) {
			callee = w.fix.At(to.pos).QualifyIn(to.pos, owner.Path(), owner.Name(), name)
		}
		if t.Generic() {
			_, args, _ := strings.Cut(w.renderNode(made.TypeExpr, to), "[")
			callee += "[" + args
		}
		args, from := w.arguments(t, st, made, to), call.Lparen+1
		if len(args) == 0 {
			return callee + w.render(call.Lparen, call.End(), to)
		}
		if startsWithContext(t) {
			args = slices.Insert(args, 0, w.renderNode(call.Args[0], to))
			from = call.Rparen
			if len(call.Args) > 1 {
				from = call.Args[1].Pos()
			}
		}
		if rest := w.render(from, call.Rparen, to); strings.TrimSpace(rest) != "" {
			args = append(args, rest)
		}
		return callee + argumentList(args, len(call.Args) == 0 && w.Lines(made.At.Node()) > 1)
	})
}

// deleteIdleInterface deletes the interface that only t's constructor named. The function takes over its comments.
func (w *writer) deleteIdleInterface(t *throwaway.Type) {
	if !t.IdleInterface.Valid() {
		return
	}
	spec, decl := t.IdleInterface.Node().(*ast.TypeSpec), t.IdleInterface.Parent().Node().(*ast.GenDecl)
	for _, doc := range []*ast.CommentGroup{decl.Doc, spec.Doc, spec.Type.(*ast.InterfaceType).Methods.List[0].Doc} {
		if doc != nil && (len(decl.Specs) == 1 || doc != decl.Doc) {
			w.adopted[t] = adoption{spec.Name.Name, append(w.adopted[t].docs, doc)}
		}
	}
	w.deleteSpec(t.IdleInterface)
}
