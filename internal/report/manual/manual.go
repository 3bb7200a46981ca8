// Package manual turns the rules' declarations into `funclint rules`,
// `funclint explain` and docs/rules.md.
package manual

import (
	"fmt"
	"strings"

	"github.com/funclint/funclint/internal/rule"
)

// List returns a line for each rule.
func List(sets rule.Sets) string {
	var out strings.Builder
	const row = "%-30s %-8s %-15s %s\n"
	fmt.Fprintf(&out, row, "RULE", "DEFAULT", "FIX", "FINDS")
	for _, set := range sets {
		for _, r := range set.Rules {
			fmt.Fprintf(&out, row, set.ID(r), onOrOff(r), r.Fix, r.Summary)
		}
	}
	return out.String()
}

// Explain describes the rule called name, or each rule of the analyzer called name.
func Explain(sets rule.Sets, name string) (string, error) {
	var pages []string
	for _, set := range sets {
		for _, r := range set.Rules {
			if name == set.ID(r) || name == set.Name || name == r.Name {
				pages = append(pages, fmt.Sprintf("%s: %s\n\n%s\n\n%s\n\nBefore:\n\n%s\n\n%s:\n\n%s\n\n%s\n\n%s\n",
					set.ID(r), r.Summary, facts(r), wrap(r.Why), indent(r.Before), afterTitle(r), indent(r.After), wrap(r.Safety), rule.URL(set.ID(r))))
			}
		}
	}
	if len(pages) == 0 {
		return "", sets.CheckName(name)
	}
	return strings.Join(pages, "\n"), nil
}

// Markdown returns docs/rules.md.
func Markdown(sets rule.Sets) string {
	var out strings.Builder
	out.WriteString("# Rules\n\n<!-- Generated from the rules' declarations by `go test ./internal/report/manual -update`. -->\n\n")
	out.WriteString("| Rule | Default | Fix | Finds |\n|---|---|---|---|\n")
	for _, set := range sets {
		for _, r := range set.Rules {
			fmt.Fprintf(&out, "| [%s](#%s) | %s | %s | %s |\n", set.ID(r), rule.Anchor(set.ID(r)), onOrOff(r), r.Fix, prose(r.Summary))
		}
	}
	for _, set := range sets {
		fmt.Fprintf(&out, "\n## %s\n\n%s.\n", set.Name, prose(capitalise(set.Summary)))
		for _, r := range set.Rules {
			fmt.Fprintf(&out, "\n### %s\n\n%s\n\n%s\n\nBefore:\n\n```go\n%s\n```\n\n%s:\n\n```go\n%s\n```\n\n%s\n",
				set.ID(r), facts(r), prose(wrap(r.Why)), strings.TrimSpace(r.Before), afterTitle(r), strings.TrimSpace(r.After), prose(wrap(r.Safety)))
		}
	}
	return out.String()
}

func facts(r *rule.Rule) string {
	version := "any"
	if r.Go != "" {
		version = strings.TrimPrefix(r.Go, "go") + " or later"
	}
	return fmt.Sprintf("Default: %s. Fix: %s. Go version: %s.", onOrOff(r), r.Fix, version)
}

func afterTitle(r *rule.Rule) string {
	title := "After"
	if r.Fix == rule.NoFix {
		title = "Instead"
	}
	if r.Example.Functional {
		title += ", once `funclint init -style functional` has run"
	} else if r.Example.Pipeline {
		title += ", once `funclint init` has run"
	}
	if r.Example.Go != "" {
		title += ", in a Go " + r.Example.Go + " module"
	}
	return title
}

func onOrOff(r *rule.Rule) string {
	if r.OptIn {
		return "off"
	}
	return "on"
}

func capitalise(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// prose escapes what Markdown would take for markup, outside `code`.
func prose(text string) string {
	parts := strings.Split(text, "`")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = strings.NewReplacer("*", `\*`, "<", `\<`, "|", `\|`, "[", `\[`).Replace(parts[i])
	}
	return strings.Join(parts, "`")
}

func indent(code string) string {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimSpace(code), "\n") {
		lines = append(lines, strings.TrimRight("    "+strings.ReplaceAll(line, "\t", "    "), " "))
	}
	return strings.Join(lines, "\n")
}

// wrap fills each paragraph of text to 80 columns.
func wrap(text string) string {
	const width = 80
	var paragraphs []string
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		var filled, line string
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && len(line)+1+len(word) > width {
				filled, line = filled+line+"\n", ""
			}
			line = strings.TrimSpace(line + " " + word)
		}
		paragraphs = append(paragraphs, filled+line)
	}
	return strings.Join(paragraphs, "\n\n")
}
