package output

import (
	"fmt"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
)

// Proposal shows one fix for review: the finding, why its rule exists, and the diff in context.
func (p Printer) Proposal(f finding.Finding, files []FixedFile) string {
	var out strings.Builder
	out.WriteString(p.headline(f))
	if r := p.Rules.Find(f.Rule); r != nil {
		reason, _, _ := strings.Cut(strings.Join(strings.Fields(r.Why), " "), ". ")
		fmt.Fprintln(&out, p.paint(dim, strings.TrimSuffix(reason, ".")+"."))
	}
	if f.Risk != "" {
		fmt.Fprintln(&out, p.paint(yellow, "Unsafe: "+Printable(f.Risk)+"."))
	}
	for _, file := range files {
		fmt.Fprintln(&out, p.paint(bold, "--- "+Printable(p.relative(file.Name))))
		for line := range strings.Lines(hunks(file.Old, file.New)) {
			text := line[:1] + display(line[1:])
			if style, ok := map[byte]string{'-': red, '+': green, '@': cyan}[line[0]]; ok {
				text = p.paint(style, text)
			}
			fmt.Fprintln(&out, text)
		}
	}
	return out.String()
}

// Prompt returns a question as it is put to the user.
func (p Printer) Prompt(question string) string { return p.paint(blue, question) + " " }
