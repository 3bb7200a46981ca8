//go:build driver

package model

import (
	"testing"

	"capturehistory/terraform_4b74ddc9d/graph"
	"capturehistory/terraform_4b74ddc9d/recipe"
)

func TestRun(t *testing.T) {
	var g graph.Graph
	for _, text := range []string{"cc a ${flag:opt}", "cc b ${flag:opt}", "cc c"} {
		g.Nodes = append(g.Nodes, &graph.Node{Data: &recipe.Recipe{Text: text}})
	}
	b := Builder{Compile: func(r *recipe.Recipe) (map[string]string, error) {
		return map[string]string{r.Command: "built"}, nil
	}}
	if err := b.Build(&g, map[string]string{"opt": "-O2"}); err != nil {
		t.Fatal(err)
	}
}
