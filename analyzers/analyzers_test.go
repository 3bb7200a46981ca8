package analyzers

import (
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
)

func TestSuiteSuitsAnyDriver(t *testing.T) {
	if err := analysis.Validate(All()); err != nil {
		t.Error(err)
	}
	for _, a := range All() {
		if len(a.FactTypes) > 0 || !strings.HasSuffix(a.URL, "#"+a.Name) || !strings.Contains(a.Doc, a.Name+"/") {
			t.Errorf("%s should have no facts of its own, a link and its rules in Doc: %v, %q, %q", a.Name, a.FactTypes, a.URL, a.Doc)
		}
	}
}

// Hosts compile in whatever the analyzers import, and gopls must have it already.
func TestFewDependencies(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for module := range strings.FieldsSeq(string(out)) {
		switch module {
		case "github.com/funclint/funclint", "golang.org/x/tools", "golang.org/x/mod", "github.com/BurntSushi/toml":
		default:
			t.Errorf("the analyzers depend on %s", module)
		}
	}
}
