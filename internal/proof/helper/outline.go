package helper

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// jobs has the outline of each job: how the result starts, the loop's body, and
// what is returned. s is the source, i and e its current index and element, f and
// g the functions, and out the result.
var jobs = map[string]Job{
	"empty; if f(e) { out = append(out, e) }; out":    Filter,
	"empty; out = append(out, f(e)); out":             Map,
	"sized; out[i] = f(e); out":                       Map,
	"empty; if f(e) { out = append(out, g(e)) }; out": FilterMap,
	"empty; out = append(out, f(e)...); out":          FlatMap,
	"; s[i] = f(e); ":                                 MapInPlace,
	"zero; if f(e) { return e, true }; out, false":    Find,
	"zero; if f(e) { out += 1 }; out":                 Count,
	"zero; out += e; out":                             Sum,
	"zero; out += f(e); out":                          SumFunc,
	"lazy; if f(e) && !yield(e) { return }; ":         Where,
}

// unknown stands in an outline for code that no job has.
const unknown = "?"

// An outliner reduces one function to its outline.
type outliner struct {
	*Func
	names map[string]string // what each variable is called in the outline
	start string
	// calls counts the calls of the function parameters so far.
	calls      int
	overMap    bool
	makesSlice bool
	// These record a shortcut at the top, which returns nil for an empty source or for a nil one.
	nilIfNoInput, nilIfNil bool
}

// recognise sets the job of f, and how it does it, from decl.
func (f *Func) recognise(decl *ast.FuncDecl, sig *types.Signature) {
	o := &outliner{Func: f, names: map[string]string{}}
	_, o.overMap = core(sig.Params().At(0).Type()).(*types.Map)
	for i, param := range slices.Collect(sig.Params().Variables()) {
		o.names[param.Name()] = []string{"s", "f", "g"}[i]
	}
	var named []string
	for i, result := range slices.Collect(sig.Results().Variables()) {
		_, isSlice := core(result.Type()).(*types.Slice)
		o.makesSlice = o.makesSlice || isSlice
		if result.Name() != "" {
			named = append(named, []string{"out", "false"}[i])
			o.names[result.Name()], o.start = named[i], "zero"
		}
	}

	stmts := o.skipShortcut(o.unwrapIterator(decl.Body.List))
	body, end, loops := "", "", 0
	for i, stmt := range stmts {
		switch ret, isReturn := stmt.(*ast.ReturnStmt); {
		case isReturn && i == len(stmts)-1 && len(ret.Results) == 0:
			end = strings.Join(named, ", ")
		case isReturn && i == len(stmts)-1:
			end = o.list(ret.Results)
		case o.starts(stmt, loops > 0):
		default:
			body, loops = o.loop(stmt), loops+1
		}
	}
	if end == "*new(?), false" && o.start == "" {
		o.start, end = "zero", "out, false"
	}
	if o.start == "zero" && o.makesSlice {
		o.start = "empty"
	}
	if f.Job = jobs[o.start+"; "+body+"; "+end]; loops != 1 {
		f.Job = 0
	}
	switch {
	case o.overMap && f.Job == Map && o.start == "empty" && f.Index == IndexFirst:
		f.Job = MapEntries
	case o.overMap:
		f.Job = 0
	}
	switch {
	case o.nilIfNoInput && (f.Job == Map || f.Job == MapEntries):
		f.Empty = Nil
	case (o.nilIfNoInput || o.nilIfNil) && f.Empty == NonNil:
		f.Empty = Either
	}
}

// unwrapIterator returns the statements of return func(yield …) { … }, or else stmts.
func (o *outliner) unwrapIterator(stmts []ast.Stmt) []ast.Stmt {
	if ret, ok := only(stmts).(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
		if lit, ok := ret.Results[0].(*ast.FuncLit); ok && lit.Type.Params.NumFields() == 1 && len(lit.Type.Params.List[0].Names) == 1 {
			o.names[lit.Type.Params.List[0].Names[0].Name], o.start = "yield", "lazy"
			return lit.Body.List
		}
	}
	return stmts
}

// skipShortcut takes a leading if len(s) == 0 { return nil } off stmts.
func (o *outliner) skipShortcut(stmts []ast.Stmt) []ast.Stmt {
	if len(stmts) == 0 {
		return nil
	}
	switch o.block(stmts[:1]) {
	case "if len(s) == 0 { return nil }":
		o.nilIfNoInput = true
	case "if s == nil { return nil }":
		o.nilIfNil = true
	default:
		return stmts
	}
	return stmts[1:]
}

// starts reports whether stmt gives the result its first value. After the loop
// that can only be the zero value which a search returns.
func (o *outliner) starts(stmt ast.Stmt, late bool) bool {
	name, value, declares := definition(stmt)
	if name == "" || declares && o.start != "" || !declares && (o.names[name] != "out" || o.start != "zero" || late) {
		return false
	}
	start := "zero"
	switch text := o.expr(value); {
	case value == nil, text == "0" && !late:
	case late:
		return false
	case text == "make(?, len(s))":
		start, o.Empty = "sized", NonNil
	case text == "?{}", text == "make(?, 0)", text == "make(?, 0, len(s))":
		start, o.Empty = "empty", NonNil
	default:
		return false
	}
	o.names[name], o.start = "out", start
	return true
}

// definition takes apart var x T, var x = v, x := v and x = v.
func definition(stmt ast.Stmt) (name string, value ast.Expr, declares bool) {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		if id, ok := only(stmt.Lhs).(*ast.Ident); ok && (stmt.Tok == token.DEFINE || stmt.Tok == token.ASSIGN) {
			return id.Name, stmt.Rhs[0], stmt.Tok == token.DEFINE
		}
	case *ast.DeclStmt:
		gen := stmt.Decl.(*ast.GenDecl)
		if spec, ok := only(gen.Specs).(*ast.ValueSpec); ok && gen.Tok == token.VAR && len(spec.Names) == 1 {
			return spec.Names[0].Name, only(spec.Values), true
		}
	}
	return "", nil, false
}

// loop returns the outline of the body of stmt, which must visit each element of s in order.
func (o *outliner) loop(stmt ast.Stmt) string {
	outer := maps.Clone(o.names)
	defer func() { o.names = outer }()
	switch stmt := stmt.(type) {
	case *ast.RangeStmt:
		if over := o.expr(stmt.X); stmt.Tok == token.DEFINE && (over == "s" || over == "len(s)" && !o.overMap) {
			o.bind(stmt.Key, "i")
			o.bind(stmt.Value, "e")
			return o.block(stmt.Body.List)
		}
	case *ast.ForStmt:
		if name, start, declares := definition(stmt.Init); declares && o.expr(start) == "0" && !o.overMap {
			if o.names[name] = "i"; o.expr(stmt.Cond) == "i < len(s)" && o.block([]ast.Stmt{stmt.Post}) == "i += 1" {
				return o.block(stmt.Body.List)
			}
		}
	}
	return unknown
}

func (o *outliner) bind(variable ast.Expr, role string) {
	if name, ok := variable.(*ast.Ident); ok {
		o.names[name.Name] = role
	}
}

// block returns the outline of stmts, with guards nested and temporaries put in their places.
func (o *outliner) block(stmts []ast.Stmt) string {
	if len(stmts) == 0 {
		return unknown
	}
	rest := stmts[1:]
	if name, value, declares := definition(stmts[0]); declares && value != nil && len(rest) > 0 {
		// A call may move only as far as the next statement, and must then be made there once.
		text := o.expr(value)
		if text != "e" && (text != "f(e)" && text != "g(e)" || len(rest) > 1 || !isAssignment(rest[0])) {
			return unknown
		}
		o.names[name] = text
		outline := o.block(rest)
		if text != "e" && (strings.Count(outline, text) != 1 || o.calls != 1+strings.Count(text, "g")) {
			return unknown
		}
		return outline
	}
	if guard, ok := stmts[0].(*ast.IfStmt); ok && guard.Init == nil && guard.Else == nil {
		not, negated := guard.Cond.(*ast.UnaryExpr)
		if skip, ok := only(guard.Body.List).(*ast.BranchStmt); ok && skip.Tok == token.CONTINUE && negated && not.Op == token.NOT {
			return "if " + o.expr(not.X) + " { " + o.block(rest) + " }"
		}
		if len(rest) == 0 {
			return "if " + o.expr(guard.Cond) + " { " + o.block(guard.Body.List) + " }"
		}
	}
	return o.simple(only(stmts))
}

func isAssignment(stmt ast.Stmt) bool {
	_, ok := stmt.(*ast.AssignStmt)
	return ok
}

func (o *outliner) simple(stmt ast.Stmt) string {
	switch stmt := stmt.(type) {
	case *ast.ReturnStmt:
		return strings.TrimSpace("return " + o.list(stmt.Results))
	case *ast.IncDecStmt:
		if stmt.Tok == token.INC {
			return o.expr(stmt.X) + " += 1"
		}
	case *ast.AssignStmt:
		var lhs string
		if slot, ok := only(stmt.Lhs).(*ast.IndexExpr); ok {
			lhs = o.expr(slot.X) + "[" + o.expr(slot.Index) + "]"
		} else {
			lhs = o.list(stmt.Lhs)
		}
		return strings.Replace(lhs+" "+stmt.Tok.String()+" "+o.list(stmt.Rhs), "out = out + ", "out += ", 1)
	}
	return unknown
}

func (o *outliner) list(all []ast.Expr) string {
	texts := make([]string, len(all))
	for i, e := range all {
		texts[i] = o.expr(e)
	}
	return strings.Join(texts, ", ")
}

// predeclared are the names that outlines have besides those of variables.
var predeclared = []string{"append", "false", "len", "make", "new", "nil", "true"}

func (o *outliner) expr(e ast.Expr) string {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if role, ok := o.names[e.Name]; ok {
			return role
		} else if slices.Contains(predeclared, e.Name) {
			return e.Name
		}
	case *ast.BasicLit:
		return e.Value
	case *ast.CompositeLit:
		return unknown + "{" + o.list(e.Elts) + "}"
	case *ast.StarExpr:
		return "*" + o.expr(e.X)
	case *ast.UnaryExpr:
		return e.Op.String() + o.expr(e.X)
	case *ast.BinaryExpr:
		return o.expr(e.X) + " " + e.Op.String() + " " + o.expr(e.Y)
	case *ast.IndexExpr:
		if o.expr(e.X) == "s" && o.expr(e.Index) == "i" {
			o.Rereads = o.Rereads || o.calls > 0 || o.overMap
			return "e"
		}
	case *ast.CallExpr:
		return o.call(e)
	}
	return unknown
}

func (o *outliner) call(call *ast.CallExpr) string {
	fun, args := o.expr(call.Fun), o.list(call.Args)
	if call.Ellipsis.IsValid() {
		args += "..."
	}
	if fun != "f" && fun != "g" {
		return fun + "(" + args + ")"
	}
	index, ok := map[string]Index{"e": NoIndex, "i, e": IndexFirst, "e, i": IndexLast}[args]
	if !ok || o.calls > 0 && index != o.Index {
		return unknown
	}
	o.Index = index
	o.calls++
	return fun + "(e)"
}

// only returns the one element of list, or else the zero value.
func only[T any](list []T) (one T) {
	if len(list) == 1 {
		return list[0]
	}
	return one
}
