//go:build driver

package model

import "testing"

func TestRun(t *testing.T) { TestManyClerks(t) }
