package rewrite

import (
	"errors"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/funclint/funclint/analyzers/singlemethod/internal/throwaway"
	"github.com/funclint/funclint/internal/proof/flow"
	"github.com/funclint/funclint/internal/proof/initorder"
	"github.com/funclint/funclint/internal/proof/place"
)

// A Stub is a value of the standard library that does all that a throwaway type does.
type Stub struct {
	Name string // such as io.Discard

	path, member string
	err          ast.Expr // what a reader fails with
}

// maxRepeats is how often a fix may spell out the error that a method made once.
const maxRepeats = 3

// StubFor returns the stub that t is, or nil:
//
//	func (t) Write(p []byte) (int, error) { return len(p), nil }   io.Discard
//	func (r t) Read([]byte) (int, error) { return 0, r.err }       iotest.ErrReader(err), in a test
func (s *Planner) StubFor(t *throwaway.Type) *Stub {
	if !t.IsStruct() || t.Generic() || t.Conversion() == nil || len(t.Decl.Body.List) != 1 || len(t.Constructors) > 0 || !s.At(t.Decl.Pos()).AtLeast(t.Decl.Pos(), "go1.16") {
		return nil
	}
	ret, ok := t.Decl.Body.List[0].(*ast.ReturnStmt)
	if !ok || len(ret.Results) != 2 {
		return nil
	}
	only := func(iface string) bool {
		return !slices.ContainsFunc(t.Uses, func(u *throwaway.Use) bool { return u.Iface == nil || u.Iface.String() != iface })
	}
	count, err := ret.Results[0], ret.Results[1]
	switch value := s.Info.Types[count].Value; {
	case only("io.Writer") && len(t.Fields) == 0 && s.Info.Types[err].IsNil() && s.isLengthOf(count, t.Signature().Params().At(0)):
		return &Stub{Name: "io.Discard", path: "io", member: "Discard"}
	case only("io.Reader") && s.IsTest(t.Decl.Pos()) && value != nil && value.String() == "0" && s.isFixedError(t, err):
		return &Stub{Name: "iotest.ErrReader", path: "testing/iotest", member: "ErrReader", err: err}
	}
	return nil
}

func (s *Planner) isLengthOf(e ast.Expr, v *types.Var) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && typeutil.Callee(s.Info, call) == types.Universe.Lookup("len") && flow.IsVariable(s.Info, call.Args[0], v)
}

// isFixedError reports whether e is t's only field, or is as good an error when a t is made as when it is read.
func (s *Planner) isFixedError(t *throwaway.Type, e ast.Expr) bool {
	if len(t.Fields) > 0 {
		return len(t.Fields) == 1 && len(t.Fields[0].Refs) == 1 && t.Fields[0].Refs[0].Node() == e && t.Fields[0].Type().String() == "error" &&
			!slices.ContainsFunc(t.Sites, func(made *throwaway.Site) bool { return made.Values[0] == nil })
	}
	var name *ast.Ident
	switch e := e.(type) {
	case *ast.CallExpr:
		fn, ok := typeutil.Callee(s.Info, e).(*types.Func)
		return ok && (fn.FullName() == "errors.New" || fn.FullName() == "fmt.Errorf") && len(t.Sites) <= maxRepeats &&
			!slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return s.Info.Types[arg].Value == nil })
	case *ast.SelectorExpr:
		name = e.Sel
	case *ast.Ident:
		name = e
	}
	v, ok := s.Info.Uses[name].(*types.Var)
	return ok && v.Kind() == types.PackageVar && v.Pkg().Path()+"."+v.Name() != "io.EOF" && !s.isAssigned(v) && !s.reachedAtStart(t)
}

func (s *Planner) isAssigned(v *types.Var) bool {
	return slices.ContainsFunc(s.Uses(v), func(use inspector.Cursor) bool {
		return place.ModeOf(s.Info, flow.Reference(s.Info, use)) != place.Read
	})
}

// reachedAtStart reports whether a t may be made while the package's variables are still being initialised.
func (s *Planner) reachedAtStart(t *throwaway.Type) bool {
	return initorder.For(s.At(t.Decl.Pos())).Reaches(t.Places())
}

// stubbed writes each site as the plan's stub.
func (w *writer) stubbed(t *throwaway.Type) (form, error) {
	stub := w.Target.Stub
	if other := w.commentNaming(t); other != nil {
		return form{}, w.errComment(t, other)
	}
	for _, group := range t.Docs() {
		if givesReason.MatchString(strings.ReplaceAll(group.Text(), t.Name(), "")) || len(group.List) > 2 {
			return form{}, errors.New("its comment says more than that it is a stub, and would have nowhere to go; move or delete that first")
		}
	}
	return form{
		value: func(made *throwaway.Site, to destination) string {
			text := w.fix.At(to.pos).Qualify(to.pos, stub.path, stub.member)
			switch {
			case stub.err == nil:
				return text
			case len(t.Fields) > 0:
				return text + "(" + w.renderNode(made.Values[0], to) + ")"
			}
			return text + "(" + w.renderNode(stub.err, to) + ")"
		},
		finish: func() {
			for _, group := range t.Docs() {
				w.fix.DropComment(group)
			}
			w.fix.DropComment(&ast.CommentGroup{List: w.Comments(t.Spec.Pos(), t.Spec.End())})
			w.fix.Delete(t.Decl)
		},
	}, nil
}

// givesReason matches a comment that does more than describe.
var givesReason = regexp.MustCompile(`(?i)\b(because|since|must|todo|see|unlike|instead|avoid)\b|Discard\b|ErrReader\b`)
