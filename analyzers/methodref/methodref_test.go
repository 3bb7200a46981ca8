package methodref_test

import (
	"testing"

	"github.com/funclint/funclint/analyzers/methodref"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

func TestFixtures(t *testing.T) { ruletest.Run(t, methodref.Rules, "methodref") }

func TestDeclines(t *testing.T) { ruletest.Declines(t, methodref.Rules, "methodref") }

func TestExamples(t *testing.T) { ruletest.Examples(t, methodref.Rules) }
