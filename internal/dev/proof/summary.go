package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

type row struct{ findings, fixes, lines, faults int }

func (t *tree) summary() string {
	rows := map[string]*row{}
	var total row
	add := func(rule string, r row) {
		if rows[rule] == nil {
			rows[rule] = &row{}
		}
		for _, sum := range []*row{rows[rule], &total} {
			*sum = row{sum.findings + r.findings, sum.fixes + r.fixes, sum.lines + r.lines, sum.faults + r.faults}
		}
	}
	for _, o := range t.outcomes {
		for _, f := range o.Before.Findings {
			add(f.Rule, row{findings: 1})
		}
		for _, fix := range o.Applied {
			add(fix.Rule, row{fixes: 1, lines: fix.LinesRemoved})
		}
	}
	for _, f := range t.faults {
		for _, rule := range f.rules {
			add(rule, row{faults: 1})
		}
	}
	total.faults = len(t.faults)

	var out strings.Builder
	const format = "%-32s %9v %6v %14v %12v\n"
	fmt.Fprintf(&out, format, "rule", "findings", "fixes", "lines removed", "differences")
	for _, rule := range slices.Sorted(maps.Keys(rows)) {
		fmt.Fprintf(&out, format, rule, rows[rule].findings, rows[rule].fixes, rows[rule].lines, rows[rule].faults)
	}
	fmt.Fprintf(&out, format, "total", total.findings, total.fixes, total.lines, total.faults)
	fmt.Fprintf(&out, "\n%d of %d packages changed; %d fixes type-checked alone; %d tests compared\n", len(t.changed()), len(t.graph.Targets), t.alone, t.tests)
	for _, note := range t.notes {
		fmt.Fprintf(&out, "note: %s\n", note)
	}
	for _, f := range t.faults {
		fmt.Fprintf(&out, "DIFFERENCE: %s %v\n", f.text, f.rules)
	}
	return out.String()
}
