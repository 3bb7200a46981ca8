package library

import (
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/funclint/funclint/internal/proof/summary"
)

// TestStandardRowsExist guards against a misspelt row: each owner in the standard library has a function that the row lists.
func TestStandardRowsExist(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, standardPaths()...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the packages do not load: ", err)
	}
	names := map[string][]string{} // by owner
	for _, pkg := range loaded {
		for _, name := range pkg.Types.Scope().Names() {
			obj := pkg.Types.Scope().Lookup(name)
			if _, isFunc := obj.(*types.Func); isFunc {
				names[pkg.PkgPath+"."] = append(names[pkg.PkgPath+"."], name)
				names[pkg.PkgPath] = append(names[pkg.PkgPath], name)
			}
			for _, t := range []types.Type{obj.Type(), types.NewPointer(obj.Type())} {
				for method := range types.NewMethodSet(t).Methods() {
					names[pkg.PkgPath+"."+name] = append(names[pkg.PkgPath+"."+name], method.Obj().Name())
					names[pkg.PkgPath] = append(names[pkg.PkgPath], method.Obj().Name())
				}
			}
		}
	}
	for _, r := range table {
		owners := slices.DeleteFunc(strings.Fields(r.owners), func(owner string) bool { return !isStandard(owner) })
		for _, owner := range owners {
			if !slices.ContainsFunc(names[owner], r.lists) && owner != "unsafe" && !strings.Contains(r.owners, groups) {
				t.Errorf("%s has none of %s", owner, r.names)
			}
		}
	}
}

func isStandard(owner string) bool {
	first, _, hasSlash := strings.Cut(owner, "/")
	return (!hasSlash || !strings.Contains(first, ".")) && !strings.HasSuffix(owner, "...") && first != "internal"
}

func standardPaths() (paths []string) {
	for owner := range rowsOf {
		if path, _, _ := strings.Cut(owner, "."); isStandard(owner) {
			paths = append(paths, path)
		}
	}
	return paths
}

func TestGuesses(t *testing.T) {
	pkg := types.NewPackage("example.com/lib", "lib")
	param := func(t types.Type) *types.Tuple { return types.NewTuple(types.NewParam(token.NoPos, pkg, "", t)) }
	arg := types.NewSignatureType(nil, nil, nil, param(types.Typ[types.Int]), nil, false)
	for name, want := range map[string]summary.Callback{
		"InParallel": summary.RunsMany, "NewParallel": summary.NotKnown, "OnClose": summary.Keeps, "Once": summary.NotKnown,
		"AddHandler": summary.Keeps, "AddPrefixed": summary.NotKnown, "Submit": summary.Queues, "ForEach": summary.CallsEach, "Apply": summary.NotKnown,
	} {
		fn := types.NewFunc(token.NoPos, pkg, name, types.NewSignatureType(nil, nil, nil, param(arg), nil, false))
		if got := GuessTreatment(fn, 0, arg).Callback; got != want {
			t.Errorf("%s: got %d, want %d", name, got, want)
		}
	}
}
