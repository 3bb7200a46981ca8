package capture_test

import (
	"testing"

	"github.com/funclint/funclint/analyzers/capture"
	"github.com/funclint/funclint/internal/dev/ruletest"
)

func TestFixtures(t *testing.T) {
	ruletest.Run(t, capture.Rules, "capture", "captureold", "capturerace", "capturefinal")
}

func TestExamples(t *testing.T) { ruletest.Examples(t, capture.Rules) }

func TestWhy(t *testing.T) { ruletest.Declines(t, capture.Rules, "capturewhy") }
