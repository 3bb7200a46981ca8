// The walk function writes the symbols map under a lock but reads it without
// one, and the graph calls it from many goroutines.
package model

import (
	"sync"

	"capturehistory/terraform_4b74ddc9d/graph"
	"capturehistory/terraform_4b74ddc9d/recipe"
)

type Builder struct {
	Compile func(*recipe.Recipe) (map[string]string, error)
}

func (b *Builder) Build(g *graph.Graph, flags map[string]string) error {
	return g.Walk(b.buildWalkFn(flags))
}

func (b *Builder) buildWalkFn(flags map[string]string) graph.WalkFunc {
	step := func(r *recipe.Recipe) (map[string]string, error) {
		return b.Compile(r)
	}
	return b.commonWalkFn(flags, step)
}

func (b *Builder) commonWalkFn(flags map[string]string, step func(*recipe.Recipe) (map[string]string, error)) graph.WalkFunc {
	var mu sync.Mutex //-
	//+ var mu sync.RWMutex

	symbols := make(map[string]string)
	for name, value := range flags {
		symbols["flag:"+name] = value
	}

	return func(n *graph.Node) error {
		r, ok := n.Data.(*recipe.Recipe)
		if !ok {
			return nil
		}

		//+ mu.RLock()
		if len(symbols) > 0 && r.Text != "" {
			if err := r.Expand(symbols); err != nil {
				panic(err)
			}
		}
		//+ mu.RUnlock()

		exported, err := step(r)
		if err != nil {
			return err
		}
		if len(exported) > 0 {
			mu.Lock()
			defer mu.Unlock()
			for name, value := range exported {
				symbols[name] = value
			}
		}
		return nil
	}
}
