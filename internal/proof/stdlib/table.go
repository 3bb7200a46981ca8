package stdlib

import (
	"go/types"
	"regexp"
	"strings"

	"github.com/funclint/funclint/internal/proof/summary"
)

// Summary returns what the tables say of fn, or nil.
func Summary(fn *types.Func) *summary.Func {
	name := tableName(fn)
	f := &summary.Func{Name: name, Effects: purities[name], Fresh: fresh[name], NeverReturns: exits[name]}
	if uses, ok := sliceUses[name]; ok {
		for i := range fn.Signature().Params().Len() {
			if use := uses.of(fn.Origin().Signature(), i); !use.Keeps() {
				f.Params = append(f.Params, summary.Param{Index: i, Slice: use})
			}
		}
	}
	if f.Effects == 0 && !f.Fresh && !f.NeverReturns && f.Params == nil {
		return nil
	}
	return f
}

var (
	vendored     = regexp.MustCompile(`[\w./-]*vendor/`)
	majorVersion = regexp.MustCompile(`/v\d+([./])`)
)

// tableName returns the full name of fn, the same for a vendored copy and,
// outside the standard library, for every major version.
func tableName(fn *types.Func) string {
	name := fn.Origin().FullName()
	if strings.Contains(name, "vendor/") {
		name = vendored.ReplaceAllString(name, "")
	}
	if strings.Contains(name, "/v") && fn.Pkg() != nil && !IsPublic(fn.Pkg()) {
		name = majorVersion.ReplaceAllString(name, "$1")
	}
	return name
}

// A group lists the functions of a package, or the methods of a type, that behave alike.
type group[T any] struct {
	answer T
	owner  string
	names  string
}

func table[T any](groups []group[T]) map[string]T {
	all := make(map[string]T)
	for _, g := range groups {
		for name := range strings.FieldsSeq(g.names) {
			all[g.owner+"."+name] = g.answer
		}
	}
	return all
}
