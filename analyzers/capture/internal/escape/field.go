package escape

import (
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// FieldStarts returns a go statement that runs the func which f stores in a field,
// if the package calls that field in no other way.
func (a *Analysis) FieldStarts(f Fate) (start inspector.Cursor, found bool) {
	if f.Kind != Stored || f.cargo.wrapped {
		return start, false
	}
	field := fieldAt(f.Into.Var.Type(), f.cargo)
	if field == nil || field.Pkg() != a.Types {
		return start, false
	}
	uses := a.Uses(field)
	for _, use := range uses[:min(len(uses), maxFates)] {
		if use.ParentEdgeKind() != edge.SelectorExpr_Sel {
			continue
		}
		for _, fate := range a.Onward(a.follow(use.Parent(), cargo{}), a.Names) {
			switch {
			case fate.Kind == Spawned && !fate.Joined:
				start, found = fate.Start, true
			case !a.Names(fate):
				return start, false
			}
		}
	}
	return start, found
}

// fieldAt returns the field of t in which c lies, or nil if c is not the whole of a field.
func fieldAt(t types.Type, c cargo) (found *types.Var) {
	for name := range strings.SplitSeq(strings.TrimSuffix(c.path, "/"), "/") {
		record, ok := typekind.Pointee(t).Underlying().(*types.Struct)
		if found = nil; !ok {
			break
		}
		for field := range record.Fields() {
			if field.Name() == name {
				found, t = field, field.Type()
			}
		}
	}
	return found
}
