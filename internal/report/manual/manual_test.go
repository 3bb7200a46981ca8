package manual

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/funclint/funclint/internal/host/suite"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

func TestRulesPageIsCurrent(t *testing.T) {
	path, want := filepath.Join("..", "..", "..", "docs", "rules.md"), Markdown(suite.All())
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("docs/rules.md is out of date (%v); run go test ./internal/report/manual -update", err)
	}
}
