package p

import (
	"fmt"
	"io"
	"strings"
)

type halfReader struct{ r io.Reader } // want `declare the adapter readerFunc and use a func; unsafe fix: .* other modules may do so .*\(singlemethod/any-adapter\)`

func (h *halfReader) Read(p []byte) (int, error) { return h.r.Read(p[:(len(p)+1)/2]) }

func Half(r io.Reader) io.Reader { return &halfReader{r} }

type discard struct{} // want `declare the adapter writerFunc and use a func \(singlemethod/any-adapter\)`

func (discard) Write(p []byte) (int, error) { return min(len(p), 9), nil }

type five struct{ a, b, c, d, e int } // want `five only carries sum`

func (f five) sum() int { return f.a + f.b + f.c + f.d + f.e }

type long struct{}

func (long) count() (n int) {
	for range 3 {
		n++
	}
	return n
}

func Run() {
	fmt.Println(io.Copy(discard{}, Half(strings.NewReader("abcde"))))
	sum := five{1, 2, 3, 4, 5}.sum
	count := long{}.count
	fmt.Println(sum(), count())
}
