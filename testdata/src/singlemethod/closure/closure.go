package closure

import (
	"fmt"
	"slices"
	"strings"
)

type longer struct{ than int } // want `longer only carries test; use a func \(singlemethod/closure\)`

func (l longer) test(s string) bool { return len(s) > l.than }

type sequence struct{ last int } // want `sequence only carries next`

func (s *sequence) next() int {
	s.last++
	return s.last
}

type serial struct{ issued int } // want `serial only carries issue`

func (s *serial) issue() int {
	s.issued++
	return s.issued
}

type padder struct{ width int } // want `padder only carries pad`

func (p padder) pad(s string) string { return s + strings.Repeat(".", p.width-len(s)) }

type factorial struct{} // want `factorial only carries of`

func (f factorial) of(n int) int {
	if n == 0 {
		return 1
	}
	return n * f.of(n-1)
}

type boxed struct{ f func(rune) rune } // want `boxed only carries call`

func (b boxed) call(r rune) rune { return b.f(r) }

type scaler struct{ by int } // want `scaler only carries scale`

func (s *scaler) scale(n int) int { return n * s.by }

func scaleBy(by int) func(int) int {
	s := &scaler{by}
	return s.scale
}

type rescuer struct{} // want `rescuer only carries rescue`

func (rescuer) rescue() { fmt.Println("rescued:", recover()) }

type tree struct { // want `tree only carries visit`
	children func(node int) []int
	report   func(node, depth int)
}

func (t *tree) visit(node, depth int) {
	t.report(node, depth)
	for _, child := range t.children(node) {
		t.visit(child, depth+1)
	}
}

func outline(children func(int) []int) {
	t := tree{children, func(node, depth int) { fmt.Println(node, depth) }}
	t.visit(0, 0)
}

func Run() {
	defer rescuer{}.rescue()
	outline(func(node int) []int { return [][]int{{1, 2}, {3}, nil, nil}[node] })
	fmt.Println(slices.IndexFunc([]string{"a", "abc"}, longer{2}.test))
	s := sequence{last: 10}
	fmt.Println(s.next(), s.next())
	var tickets serial
	fmt.Println(tickets.issue(), tickets.issue())
	fmt.Println(padder{4}.pad("a"), padder{width: 2}.pad("b"), factorial{}.of(4))
	fmt.Println(strings.Map(boxed{func(r rune) rune { return r + 1 }}.call, "abc"), scaleBy(2)(4))
	panic("at the end")
}
