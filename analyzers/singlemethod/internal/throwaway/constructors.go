package throwaway

import (
	"errors"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/rule"
)

// errKeepConstructors asks for a type to be examined again, with its constructors left in place.
var errKeepConstructors = errors.New("its constructors stay")

// dissolveConstructors treats each call of a plain constructor as the literal that it returns, so that
//
//	func NewGreeter(name string) *Greeter { return &Greeter{name: name} }
//
// goes along with the type, and is not left to forward to what replaces that.
func (s *Survey) dissolveConstructors(t *Type) {
	for _, made := range slices.Clone(t.Sites) {
		decl := s.PlainConstructor(t, made)
		if decl == nil || !s.seesAllCalls(t, decl) {
			continue
		}
		calls, ok := s.callsAsSites(made, decl)
		if !ok {
			continue
		}
		t.Sites = append(slices.DeleteFunc(t.Sites, func(other *Site) bool { return other == made }), calls...)
		t.Constructors = slices.DeleteFunc(t.Constructors, func(c *Constructor) bool { return c.decl.Node() == decl })
		t.Dissolved, t.Names = append(t.Dissolved, decl), append(t.Names, decl.Name.Name)
		s.expose(t, s.Info.Defs[decl.Name])
	}
}

// ConstructorOf returns the function called New... whose last statement returns the site, or nil.
func ConstructorOf(made *Site) *ast.FuncDecl {
	if made.At.ParentEdgeKind() != edge.ReturnStmt_Results || made.At.Parent().Parent().ParentEdgeKind() != edge.FuncDecl_Body {
		return nil
	}
	decl := made.At.Parent().Parent().Parent().Node().(*ast.FuncDecl)
	if decl.Recv != nil || !strings.HasPrefix(strings.ToLower(decl.Name.Name), "new") {
		return nil
	}
	return decl
}

// onlyConstructs matches a comment that says of a constructor no more than its name does.
var onlyConstructs = regexp.MustCompile(`(?i)^\w+ (-|creates?|returns?|constructs|makes|builds|instantiates|initiali[sz]es|is the constructor (of|for))` +
	`( and returns)?( an?| the)?( new)?( instance of| pointer to)?( an?| the)?( new)?( \*?[\w.]+){1,3}\.?$`)

// SaysNothing reports whether a constructor has no doc comment, or one such as "NewT returns a new T."
func SaysNothing(doc *ast.CommentGroup) bool {
	return doc == nil || len(doc.List) == 1 && onlyConstructs.MatchString(strings.TrimSpace(doc.Text()))
}

// PlainConstructor returns the function that does nothing but give each of its parameters to a field of the site, or nil.
func (s *Survey) PlainConstructor(t *Type, made *Site) *ast.FuncDecl {
	decl := ConstructorOf(made)
	if decl == nil || !t.IsStruct() || t.Generic() || len(decl.Body.List) > 1 || !SaysNothing(decl.Doc) || len(s.Comments(decl.Pos(), decl.End())) > 0 {
		return nil
	}
	sig := s.Info.Defs[decl.Name].(*types.Func).Signature()
	given := slices.DeleteFunc(slices.Clone(made.Values), func(e ast.Expr) bool { return e == nil })
	if sig.Results().Len() != 1 || sig.Variadic() || sig.TypeParams().Len() > 0 || len(given) != sig.Params().Len() {
		return nil
	}
	for param := range sig.Params().Variables() {
		if i := s.fieldGiven(made, param); i < 0 || !types.Identical(param.Type(), t.Fields[i].Type()) {
			return nil
		}
	}
	return decl
}

// fieldGiven returns the index of the field whose value at the site is v, or -1.
func (s *Survey) fieldGiven(made *Site, v *types.Var) int {
	return slices.IndexFunc(made.Values, func(e ast.Expr) bool { return flow.IsVariable(s.Info, e, v) })
}

// seesAllCalls reports whether every call of a constructor is in view, and may be changed.
func (s *Survey) seesAllCalls(t *Type, decl *ast.FuncDecl) bool {
	fn := s.Info.Defs[decl.Name].(*types.Func)
	if !s.Importable(fn) {
		return true
	}
	if s.Context.View != rule.WholeModule || s.Context.Public(fn) && !t.Public {
		return false
	}
	// Whoever calls it mentions its result's type.
	result, ok := types.Unalias(fn.Signature().Results().At(0).Type()).(*types.Named)
	return s.Context.SeesAllUses(t.Named.Obj()) && (!ok || s.Context.SeesAllUses(result.Obj()))
}

// callsAsSites returns a site for each call of the constructor that returns made.
func (s *Survey) callsAsSites(made *Site, decl *ast.FuncDecl) (sites []*Site, ok bool) {
	fn := s.Info.Defs[decl.Name].(*types.Func)
	params := fn.Signature().Params()
	for _, name := range s.Uses(fn) {
		at, called := flow.CallOf(flow.Reference(s.Info, name))
		if !called || !s.Editable(name.Node().Pos()) || len(at.Node().(*ast.CallExpr).Args) != params.Len() {
			return nil, false
		}
		if slot := flow.SlotOf(s.Info, at, 0); slot.Kind == flow.Argument {
			// A type argument may be inferred from the constructor's result.
			if generic, ok := typeutil.Callee(s.Info, slot.At.Node().(*ast.CallExpr)).(*types.Func); ok && generic.Signature().TypeParams().Len() > 0 {
				return nil, false
			}
		}
		site := &Site{At: at, Values: make([]ast.Expr, len(made.Values))}
		for i, arg := range at.Node().(*ast.CallExpr).Args {
			site.Values[s.fieldGiven(made, params.At(i))] = arg
		}
		sites = append(sites, site)
	}
	return sites, len(sites) > 0
}

// gainsByDissolving reports whether t's constructors would be left with nothing
// to do. One that alone makes a t with fields is the best home for its closure.
func (s *Survey) gainsByDissolving(t *Type) bool {
	if t.IsOnlyCalled() {
		return !slices.ContainsFunc(t.Dissolved, func(ctor *ast.FuncDecl) bool { return !s.leavesNoInterface(t, ctor) })
	}
	for _, u := range t.Uses {
		if !t.Named.Obj().Exported() && !s.Together(t.Spec.Pos(), u.At.Node().Pos()) {
			return false
		}
	}
	return len(t.Fields) == 0 || slices.ContainsFunc(t.Sites, func(made *Site) bool { return made.TypeExpr != nil })
}

// leavesNoInterface reports whether ctor returns t itself, or an interface that nothing else names. It notes the latter.
func (s *Survey) leavesNoInterface(t *Type, ctor *ast.FuncDecl) bool {
	result := s.Info.TypeOf(ctor.Type.Results.List[0].Type)
	if !types.IsInterface(result) {
		return true
	}
	iface, ok := types.Unalias(result).(*types.Named)
	if !ok || !s.Together(ctor.Pos(), iface.Obj().Pos()) || s.Context.Public(iface.Obj()) || s.Importable(iface.Obj()) && !s.Context.SeesAllUses(iface.Obj()) {
		return false
	}
	def, _ := s.Def(iface.Obj())
	if !DeclaresOneMethod(def.Parent().Node().(*ast.TypeSpec)) || slices.ContainsFunc(s.Uses(iface.Obj()), func(use inspector.Cursor) bool {
		return !Within(use.Node(), ctor) && !slices.ContainsFunc(t.Guards, func(guard inspector.Cursor) bool { return Within(use.Node(), guard.Node()) })
	}) {
		return false
	}
	t.IdleInterface, t.Names = def.Parent(), append(t.Names, iface.Obj().Name())
	return true
}

// IsOnlyCalled reports whether all that happens to t's values is that their method is called.
func (t *Type) IsOnlyCalled() bool {
	return len(t.Uses) > 0 && !slices.ContainsFunc(t.Uses, func(u *Use) bool {
		_, called := u.Call()
		return !called
	})
}
