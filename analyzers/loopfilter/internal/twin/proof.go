package twin

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/effect"
	"github.com/funclint/funclint/internal/proof/forward"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/proof/place"
	"github.com/funclint/funclint/internal/proof/syntax"
)

// maxPredicateParameters keeps the predicate a test of an element, or of an entry.
const maxPredicateParameters = 2

// findTested returns the numbers of the variables that the predicate has to be passed.
func (f *family) findTested() []int {
	var numbers []int
	for i, v := range f.Twins[0].variables {
		if !f.Twins[0].isParameter(v) && slices.ContainsFunc(f.Twins, func(t *twin) bool { return f.Mentions(t.variables[i], t.cond) }) {
			numbers = append(numbers, i)
		}
	}
	return numbers
}

// isParameter reports whether v is a parameter or the receiver of t itself.
func (t *twin) isParameter(v *types.Var) bool {
	return v.Kind() != types.ResultVar && v.Pos() < t.Decl.Body.Pos()
}

func (f *family) Prove() error {
	if n := len(f.tested); n == 0 || n > maxPredicateParameters {
		return fmt.Errorf("it would be harder to read: the predicate would have %d parameters", n)
	}
	for _, t := range f.Twins {
		if err := cmp.Or(f.checkBuilds(t), forward.For(f.Rule).IgnoresCaller(t.at), f.checkDeclaration(t), f.checkCondition(t)); err != nil {
			return err
		}
	}
	return nil
}

// checkBuilds checks that the types which the predicate spells out are the same in every build.
func (f *family) checkBuilds(t *twin) error {
	for _, i := range f.tested {
		if def, ok := f.Def(t.variables[i]); ok && f.Builds.TypeVaries(def.Node().(ast.Expr)) {
			return errors.New("a type differs between builds: that of " + t.variables[i].Name())
		}
	}
	return nil
}

func (f *family) checkDeclaration(t *twin) error {
	if doc := t.Decl.Doc; doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:") }) {
		return errors.New("a directive would no longer cover the loop: " + t.Decl.Name.Name)
	}
	for at := range t.at.Preorder((*ast.GenDecl)(nil)) {
		if at.Node().(*ast.GenDecl).Tok != token.VAR {
			return errors.New("the function declares types or constants: " + t.Decl.Name.Name)
		}
	}
	return nil
}

// checkCondition checks that the condition means the same with copies of the
// locals, and with the parameters as they are in the function that is left.
func (f *family) checkCondition(t *twin) error {
	if !types.Identical(types.Default(f.Info.TypeOf(t.cond)), match.BoolType) {
		return readable.Fault("a condition is not a plain bool")
	}
	readOnly := f.Effects.Of(t.cond).ReadOnly()
	if cond := []ast.Node{t.cond}; !readOnly {
		if err := t.loop.CheckNoEffect(cond, cond, false); err != nil {
			return err
		}
	}
	for _, v := range t.variables {
		if !f.Mentions(v, t.cond) {
			continue
		}
		var lent, lentOutside bool // it is more than read: in the condition, and elsewhere
		for _, use := range f.Uses(v) {
			access, inside := place.ModeOf(f.Info, use), syntax.Contains(t.cond, use.Node().Pos())
			lent = lent || inside && (access != place.Read || syntax.EnclosingFunc(use) != t.at)
			lentOutside = lentOutside || !inside && (access == place.Address || syntax.EnclosingFunc(use) != t.at)
		}
		switch {
		case t.isParameter(v) && !f.Vars.Constant(v),
			!t.isParameter(v) && lent && (!readOnly || lentOutside),
			!t.isParameter(v) && !readOnly && !f.Effects.Private(effect.Variable(v), t.cond.End()):
			return errors.New("the condition needs the variable itself, not a copy: " + v.Name())
		case !t.isParameter(v) && f.Size(v.Type()) > int64(f.Rule.Limits.PipelineElementBytes):
			return fmt.Errorf("the elements are large: %d bytes", f.Size(v.Type()))
		}
	}
	return nil
}
