// Package recipe holds build commands with placeholders.
package recipe

import "os"

type Recipe struct{ Text, Command string }

type expander struct{ symbols map[string]string }

func (e *expander) lookup(name string) string { return e.symbols[name] }

// Expand fills in the placeholders of the recipe.
func (r *Recipe) Expand(symbols map[string]string) error {
	e := &expander{symbols: symbols}
	r.Command = os.Expand(r.Text, e.lookup)
	return nil
}
