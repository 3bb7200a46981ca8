//go:build driver

package model

import (
	"context"
	"testing"
)

type air chan string

func (a air) Subscribe(context.Context, string) (Tuner, error) { return a, nil }
func (a air) Next(context.Context) (string, error)             { return <-a, nil }
func (a air) Bands(context.Context) ([]string, error)          { return []string{"weather"}, nil }

func (a air) Publish(_ context.Context, _, words string) error {
	select {
	case a <- words:
	default:
	}
	return nil
}

func TestRun(t *testing.T) {
	for range 5 {
		a := make(air, 1)
		CheckRadios(t, []Radio{a, a})
	}
}
