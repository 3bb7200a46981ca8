package output

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
)

// Stats returns a table of the findings by rule and fix safety, and of the near
// misses by rule and kind of reason, which is what comes before a colon.
func Stats(findings, declined []finding.Finding) string {
	totals, bySafety := map[string]int{}, map[[2]string]int{}
	for _, f := range findings {
		totals[f.Rule]++
		bySafety[[2]string{f.Rule, f.Safety()}]++
	}
	var out strings.Builder
	for _, id := range mostFirst(totals) {
		fmt.Fprintf(&out, "%6d  %-32s %d safe, %d unsafe, %d with no fix\n", totals[id], id,
			bySafety[[2]string{id, "safe"}], bySafety[[2]string{id, "unsafe"}], bySafety[[2]string{id, "none"}])
	}
	fmt.Fprintf(&out, "%6d  total\n", len(findings))

	reasons := map[string]int{}
	for _, f := range declined {
		kind, _, _ := strings.Cut(f.Message, ":")
		reasons[fmt.Sprintf("%-32s declined: %s", f.Rule, Printable(kind))]++
	}
	for _, reason := range mostFirst(reasons) {
		fmt.Fprintf(&out, "%6d  %s\n", reasons[reason], reason)
	}
	return out.String()
}

func mostFirst(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })
}
