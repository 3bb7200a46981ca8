package funclint

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers are the folders from the bottom up. A package imports only from its own and those before it.
var layers = []string{
	"seq/", "internal/proof/", "internal/edit/", "internal/rule/", "analyzers/*/",
	"internal/report/", "internal/engine/", "./", "internal/host/", "analyzers/", "golangci/", "cmd/", "internal/dev/",
}

// layerOf returns the index in layers of a package, given by its path within the module.
func layerOf(pkg string) int {
	if strings.HasPrefix(pkg, "analyzers/") {
		pkg = "analyzers/*"
	}
	return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(pkg+"/", layer) })
}

func TestImportsPointOneWay(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/funclint/funclint"
	local := strings.NewReplacer(module+"/", "./", module, "./.")
	for line := range strings.Lines(local.Replace(string(out))) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], "./")
		if layerOf(from) < 0 {
			t.Errorf("%s is in no layer", from)
		}
		for _, path := range paths[1:] {
			to, own := strings.CutPrefix(path, "./")
			switch {
			case !own:
			case layerOf(to) > layerOf(from):
				t.Errorf("%s imports %s, which is above it", from, to)
			case strings.HasPrefix(from, "analyzers/") && strings.HasPrefix(to, "analyzers/") && strings.Split(from, "/")[1] != strings.Split(to, "/")[1]:
				t.Errorf("%s imports %s, of another analyzer", from, to)
			}
		}
	}
}
