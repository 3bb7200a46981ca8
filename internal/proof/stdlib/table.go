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

// tableName returns the full name of fn, with the [tablePath] of its package.
func tableName(fn *types.Func) string {
	name := fn.Origin().FullName()
	if fn.Pkg() != nil {
		if path := tablePath(fn.Pkg()); path != fn.Pkg().Path() {
			return strings.Replace(name, fn.Pkg().Path(), path, 1)
		}
	}
	return name
}

var majorVersion = regexp.MustCompile(`/v\d+(/|$)`)

// tablePath returns the path of pkg, the same for a vendored copy and, outside
// the standard library, for every major version.
func tablePath(pkg *types.Package) string {
	path := pkg.Path()
	if i := strings.LastIndex(path, "vendor/"); i == 0 || i > 0 && path[i-1] == '/' {
		path = path[i+len("vendor/"):]
	}
	if strings.Contains(path, "/v") && !IsPublic(pkg) {
		return majorVersion.ReplaceAllString(path, "$1")
	}
	return path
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
