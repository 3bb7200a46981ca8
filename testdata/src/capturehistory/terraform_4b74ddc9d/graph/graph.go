// Package graph visits nodes in parallel, each after those it needs.
package graph

type Node struct {
	Data  any
	Needs []*Node
}

type Graph struct{ Nodes []*Node }

type WalkFunc func(*Node) error

func (g *Graph) Walk(visit WalkFunc) error {
	visited := make(map[*Node]chan struct{})
	for _, n := range g.Nodes {
		visited[n] = make(chan struct{})
	}
	failures := make(chan error)
	abort := make(chan struct{})

	for _, n := range g.Nodes {
		go func(n *Node) {
			defer close(visited[n])
			for _, need := range n.Needs {
				select {
				case <-visited[need]:
				case <-abort:
					return
				}
			}
			if err := visit(n); err != nil {
				failures <- err
			}
		}(n)
	}

	all := make(chan struct{})
	go func() {
		defer close(all)
		for _, c := range visited {
			<-c
		}
	}()

	select {
	case <-all:
		return nil
	case err := <-failures:
		close(abort)
		go func() {
			for range failures {
			}
		}()
		<-all
		close(failures)
		return err
	}
}
