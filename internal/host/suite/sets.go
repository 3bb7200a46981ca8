// Package suite puts the analyzers together for hosts that run them all.
package suite

import (
	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/analyzers/methodref"
	"github.com/funclint/funclint/analyzers/singlemethod"
	"github.com/funclint/funclint/internal/rule"
)

// Sets returns the rules that look at code, by analyzer.
func Sets() rule.Sets {
	return rule.Sets{
		singlemethod.Rules,
		capture.Rules,
		comparator.Rules,
		loopfilter.Rules,
		methodref.Rules,
	}
}
