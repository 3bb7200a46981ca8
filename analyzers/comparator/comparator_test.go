package comparator_test

import (
	"testing"

	"github.com/funclint/funclint/analyzers/comparator"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

func TestFixtures(t *testing.T) {
	ruletest.Run(t, comparator.Rules, "comparator", "comparatorold", "comparatorunsafe")
}

func TestExamples(t *testing.T) { ruletest.Examples(t, comparator.Rules) }

func TestDeclines(t *testing.T) { ruletest.Declines(t, comparator.Rules, "comparator") }
