package output

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// These types have the fields of `go vet -json`, and a few more.
type (
	jsonDiagnostic struct {
		Category       string        `json:"category"`
		Posn           string        `json:"posn"`
		End            string        `json:"end"`
		Message        string        `json:"message"`
		SuggestedFixes []jsonFix     `json:"suggested_fixes,omitempty"`
		Related        []jsonRelated `json:"related,omitempty"`
		Rule           string        `json:"rule"`
		URL            string        `json:"url"`
		Safety         string        `json:"safety"`
		Risk           string        `json:"risk,omitempty"`
	}
	jsonFix struct {
		Message string     `json:"message"`
		Edits   []jsonEdit `json:"edits"`
		Safety  string     `json:"safety"`
	}
	jsonEdit struct {
		Filename string `json:"filename"`
		Start    int    `json:"start"`
		End      int    `json:"end"`
		New      string `json:"new"`
	}
	jsonRelated struct {
		Posn    string `json:"posn"`
		End     string `json:"end"`
		Message string `json:"message"`
	}
)

// vetJSON returns findings by package, then by analyzer.
func vetJSON(findings []finding.Finding) string {
	tree := map[string]map[string][]jsonDiagnostic{}
	for _, f := range findings {
		analyzer, name, _ := strings.Cut(f.Rule, "/")
		d := jsonDiagnostic{
			Category: name, Posn: posn(f.File, f.Start), End: posn(f.File, f.End),
			Message: fmt.Sprintf("%s (%s)", f.Message, f.Rule),
			Rule:    f.Rule, URL: rule.URL(f.Rule), Safety: f.Safety(), Risk: f.Risk,
		}
		for _, r := range f.Related {
			d.Related = append(d.Related, jsonRelated{posn(r.File, r.Start), posn(r.File, r.End), r.Message})
		}
		if f.HasFix() {
			fix := jsonFix{Message: rule.FixTitle(f.Message, f.Risk), Safety: f.Safety()}
			for _, e := range f.Edits {
				fix.Edits = append(fix.Edits, jsonEdit{e.File, e.Start.Offset, e.End.Offset, e.Text})
			}
			d.SuggestedFixes = []jsonFix{fix}
		}
		if tree[f.Package] == nil {
			tree[f.Package] = map[string][]jsonDiagnostic{}
		}
		tree[f.Package][analyzer] = append(tree[f.Package][analyzer], d)
	}
	return encode(tree)
}

func posn(file string, at finding.Point) string {
	return fmt.Sprintf("%s:%d:%d", file, at.Line, at.Column)
}

func encode[T any](value T) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "\t")
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // Structs of strings and numbers always encode.
	return out.String()
}
