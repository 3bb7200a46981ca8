package stdlib

import (
	"go/types"
	"strings"
)

// IsFrozen reports whether the text of pkg must not change: it is certified, and a test holds its checksum.
func IsFrozen(pkg *types.Package) bool {
	return strings.HasPrefix(pkg.Path(), "crypto/internal/entropy/")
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
