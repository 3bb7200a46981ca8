package stdlib

import (
	"go/types"
	"path"
	"regexp"
	"strings"
)

var releaseName = regexp.MustCompile(`^v\d+\.\d+\.\d+`)

// PinnedBy says what, outside pkg, depends on its text as it stands, or returns "".
func PinnedBy(pkg *types.Package) string {
	if version := path.Base(strings.TrimSuffix(pkg.Path(), "_test")); releaseName.MatchString(version) {
		return "it is a frozen copy of " + version
	}
	return ""
}

// lineResults say which result of a function of package runtime is a line number.
var lineResults = map[string]int{"Caller": 2, "FileLine": 1}

// MayGiveLine reports whether [GivesLine] is worth asking about something called name.
func MayGiveLine(name string) bool { return name == "Line" || lineResults[name] > 0 }

// GivesLine reports whether obj is a field or function that tells on which line
// of its source the program is, and which of its values does.
func GivesLine(obj types.Object) (nth int, ok bool) {
	if obj == nil || obj.Pkg() == nil || obj.Pkg().Path() != "runtime" {
		return 0, false
	}
	return lineResults[obj.Name()], MayGiveLine(obj.Name())
}
