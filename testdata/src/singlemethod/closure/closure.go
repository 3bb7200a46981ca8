package closure

import (
	"fmt"
	"slices"
	"strings"
)

type longer struct{ than int } // want `longer only carries test; use a func \(singlemethod/closure\)`

func (l longer) test(s string) bool { return len(s) > l.than }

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

func Run() {
	defer rescuer{}.rescue()
	fmt.Println(slices.IndexFunc([]string{"a", "abc"}, longer{2}.test))
	fmt.Println(padder{4}.pad("a"), padder{width: 2}.pad("b"), factorial{}.of(4))
	fmt.Println(strings.Map(boxed{func(r rune) rune { return r + 1 }}.call, "abc"), scaleBy(2)(4))
	panic("at the end")
}
