package stdlib

import (
	"go/types"
	"regexp"
	"strings"
	"unicode"

	"github.com/funclint/funclint/internal/proof/summary"
)

// Summary returns what the tables say of fn, or nil.
func Summary(fn *types.Func) *summary.Func {
	name := tableName(fn)
	if name == "" {
		return nil
	}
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

// tableName returns the full name of fn, with the [TablePath] of its package, or "" if no table has a function so called.
func tableName(fn *types.Func) string {
	if fn.Pkg() == nil || !listed[fn.Name()] {
		return ""
	}
	name := fn.Origin().FullName()
	if path := TablePath(fn.Pkg()); path != fn.Pkg().Path() {
		return strings.Replace(name, fn.Pkg().Path(), path, 1)
	}
	return name
}

// listed holds the short names in all tables. Most functions need no full name made.
var listed = map[string]bool{}

var majorVersion = regexp.MustCompile(`/v\d+(/|$)`)

// TablePath returns the path of pkg, the same for a vendored copy and, outside
// the standard library, for every major version.
func TablePath(pkg *types.Package) string {
	path := pkg.Path()
	if i := strings.LastIndex(path, "vendor/"); i == 0 || i > 0 && path[i-1] == '/' {
		path = path[i+len("vendor/"):]
	}
	if mayHaveVersion(path) && !IsPublic(pkg) {
		return majorVersion.ReplaceAllString(path, "$1")
	}
	return path
}

func mayHaveVersion(path string) bool {
	for rest, ok := path, true; ok; {
		if _, rest, ok = strings.Cut(rest, "/v"); ok && rest != "" && unicode.IsDigit(rune(rest[0])) {
			return true
		}
	}
	return false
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
			listed[name] = true
		}
	}
	return all
}
