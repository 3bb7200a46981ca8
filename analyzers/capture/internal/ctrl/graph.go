package ctrl

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/cfg"
)

// budget is how many spans one search visits before it gives up. It keeps the
// work linear in a function with thousands of loops or goroutines.
const budget = 500

// A Graph is the control flow of one function body.
type Graph struct {
	blocks []block
	starts []start // in order of time

	// Doubts are the calls that may well not return. [Graph.Find] does not look past them.
	Doubts Points
}

type block struct {
	spans []Span
	next  []int32
}

// A start is a span at which a search can begin.
type start struct {
	Span
	block, index int32
}

// New returns the graph of body.
func New(body *ast.BlockStmt, mayReturn func(*ast.CallExpr) bool) *Graph {
	flow := cfg.New(body, mayReturn)
	g := &Graph{blocks: make([]block, len(flow.Blocks))}
	for i, b := range flow.Blocks {
		if !b.Live {
			continue
		}
		g.blocks[i].spans = spans(b, body)
		for _, next := range b.Succs {
			g.blocks[i].next = append(g.blocks[i].next, next.Index)
		}
		for j, s := range g.blocks[i].spans {
			g.starts = append(g.starts, start{s, b.Index, int32(j)})
		}
	}
	slices.SortStableFunc(g.starts, func(a, b start) int { return cmp.Compare(a.From, b.From) })
	return g
}

// spans lists the stretches of time that b covers.
func spans(b *cfg.Block, body *ast.BlockStmt) []Span {
	var all []Span
	for _, pos := range landmarks(b) {
		all = append(all, Span{At(pos, Evaluate), At(pos, Store)})
	}
	for _, n := range b.Nodes {
		if n.Pos() != body.Rbrace {
			all = append(all, Span{At(n.Pos(), Evaluate), End(n, Store)})
		}
	}
	if ret := b.Return(); ret != nil {
		all = append(all, Span{Deferred(body, ret.Pos(), Evaluate), Exit(body)})
	}
	return all
}

// landmarks returns the tokens that stand for what happens on entry to b and
// has no node of its own: a new iteration, the choice of a branch, the end of
// a compound statement.
func landmarks(b *cfg.Block) []token.Pos {
	switch b.Kind {
	case cfg.KindBody:
		return []token.Pos{b.Stmt.Pos()}
	case cfg.KindRangeLoop:
		return []token.Pos{b.Stmt.(*ast.RangeStmt).Range}
	case cfg.KindRangeBody:
		return []token.Pos{b.Stmt.(*ast.RangeStmt).Body.Lbrace}
	case cfg.KindForPost, cfg.KindForLoop, cfg.KindForBody:
		return forLandmarks(b.Stmt.(*ast.ForStmt), b.Kind)
	case cfg.KindIfThen:
		return []token.Pos{b.Stmt.(*ast.IfStmt).Body.Lbrace}
	case cfg.KindSelectCaseBody:
		return []token.Pos{b.Stmt.(*ast.CommClause).Colon}
	case cfg.KindForDone, cfg.KindRangeDone, cfg.KindIfDone, cfg.KindSwitchDone:
		return []token.Pos{b.Stmt.End() - 1}
	}
	return nil
}

func forLandmarks(loop *ast.ForStmt, kind cfg.BlockKind) []token.Pos {
	continuesAt := cfg.KindForBody
	if loop.Post != nil {
		continuesAt = cfg.KindForPost
	} else if loop.Cond != nil {
		continuesAt = cfg.KindForLoop
	}
	var all []token.Pos
	if kind == continuesAt {
		all = append(all, loop.For)
	}
	if kind == cfg.KindForBody {
		all = append(all, loop.Body.Lbrace)
	}
	return all
}

// Find returns a goal that control can reach after from without passing a stop.
// It finds none if the way is too long to follow.
func (g *Graph) Find(from Time, goal, stop Points) (Time, bool) {
	if g.Doubts != nil {
		stop = Either(stop, g.Doubts)
	}
	t, result := g.search(from, goal, stop)
	return t, result == found
}

// Reaches reports whether [Graph.Find] finds a goal.
func (g *Graph) Reaches(from Time, goal, stop Points) bool {
	_, ok := g.Find(from, goal, stop)
	return ok
}

// Passes reports whether control can reach a goal by way of one of the first few of via, without passing a stop.
func (g *Graph) Passes(from Time, via, goal, stop Points) bool {
	tries := 8
	leadsOn := func(s Span) (Time, bool) {
		for ; tries > 0; tries-- {
			t, ok := via(s)
			if _, stops := Either(stop)(Span{t, t}); !ok || !stops && g.Reaches(t, goal, stop) {
				return t, ok
			}
			s.From = t + 1
		}
		return 0, false
	}
	return via != nil && g.Reaches(from, leadsOn, stop)
}

// Never reports whether it is certain that control reaches no goal after from
// without passing a stop.
func (g *Graph) Never(from Time, goal, stop Points) bool {
	_, result := g.search(from, goal, stop)
	return result == absent
}

type outcome uint8

const (
	absent outcome = iota
	found
	stopped
	undecided
)

func (g *Graph) search(from Time, goal, stop Points) (Time, outcome) {
	first, ok := g.locate(from)
	if !ok || goal == nil {
		return 0, absent
	}
	rest := g.blocks[first.block]
	queue := []block{
		{spans: []Span{{from + 1, first.To}}},
		{spans: rest.spans[first.index+1:], next: rest.next},
	}
	if _, result := meet(queue[0].spans[0], goal, stop); result == stopped {
		return 0, absent
	}
	seen, work := map[int32]bool{}, 0
blocks:
	for i := 0; i < len(queue); i++ {
		for _, s := range queue[i].spans {
			if work++; work > budget {
				return 0, undecided
			}
			switch t, result := meet(s, goal, stop); result {
			case found:
				return t, found
			case stopped:
				continue blocks
			}
		}
		for _, next := range queue[i].next {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, g.blocks[next])
			}
		}
	}
	return 0, absent
}

// meet says which comes first within s. A goal wins a tie.
func meet(s Span, goal, stop Points) (Time, outcome) {
	result := absent
	if s.From > s.To {
		return 0, result
	}
	if stop != nil {
		if t, ok := stop(s); ok {
			s.To, result = t, stopped
		}
	}
	if t, ok := goal(s); ok {
		return t, found
	}
	return 0, result
}

// locate returns the span that holds t, unless t is unreachable.
func (g *Graph) locate(t Time) (start, bool) {
	i, _ := slices.BinarySearchFunc(g.starts, t+1, func(s start, t Time) int { return cmp.Compare(s.From, t) })
	// The targets of a select case are listed twice, so spans nest one deep.
	for _, s := range slices.Backward(g.starts[max(0, i-2):i]) {
		if t <= s.To {
			return s, true
		}
	}
	return start{}, false
}
