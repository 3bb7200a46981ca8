package config

import (
	"slices"

	"github.com/funclint/funclint/internal/rule/spell"
)

// A Style says how much of a team's code should be pipelines.
type Style string

// The styles.
const (
	Plain      Style = "plain"
	Functional Style = "functional"
)

func checkStyle(name string) error {
	if names := []string{string(Plain), string(Functional)}; !slices.Contains(names, name) {
		return spell.Unknown("style", name, names)
	}
	return nil
}
