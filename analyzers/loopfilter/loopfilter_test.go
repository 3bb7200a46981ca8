package loopfilter_test

import (
	"testing"

	"github.com/funclint/funclint/analyzers/loopfilter"
	"github.com/funclint/funclint/internal/ruletest"
)

func TestExamples(t *testing.T) { ruletest.Examples(t, loopfilter.Rules) }
