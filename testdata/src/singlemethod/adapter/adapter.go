package adapter

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
)

// banner marks every response.
type banner struct { // want `banner only carries ServeHTTP; use http.HandlerFunc`
	text string
	next http.Handler
}

// ServeHTTP implements http.Handler.
func (b *banner) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// The header must come first.
	w.Header().Set("Banner", b.text)
	b.next.ServeHTTP(w, r)
}

// Banner is exported, but net/http takes funcs as handlers.
func Banner(text string, next http.Handler) http.Handler {
	h := &banner{text: text, next: next}
	return h
}

type visits struct{ n int } // want `visits only carries ServeHTTP`

func (v *visits) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	v.n++
	fmt.Fprint(w, v.n)
}

type delegate struct { // want `delegate only carries ServeHTTP`
	serve func(http.ResponseWriter, *http.Request)
}

func (d delegate) ServeHTTP(w http.ResponseWriter, r *http.Request) { d.serve(w, r) }

func mount(mux *http.ServeMux, serve func(http.ResponseWriter, *http.Request)) {
	mux.Handle("/missing", delegate{serve})
}

// A nil func is accepted here, but not as an http.HandlerFunc.
type lazy struct { // want `lazy only carries ServeHTTP`
	serve func(http.ResponseWriter, *http.Request)
}

func (l lazy) ServeHTTP(w http.ResponseWriter, r *http.Request) { l.serve(w, r) }

func MountLazily(mux *http.ServeMux, serve func(http.ResponseWriter, *http.Request)) {
	mux.Handle("/never", lazy{serve})
}

func handlers() {
	mux := http.NewServeMux()
	count := visits{}
	mux.Handle("/", &count)
	mount(mux, http.NotFound)
	MountLazily(mux, nil)
	for _, path := range []string{"/", "/", "/missing"} {
		rec := httptest.NewRecorder()
		Banner("hi", mux).ServeHTTP(rec, httptest.NewRequest("GET", path, nil))
		fmt.Println(rec.Code, rec.Header().Get("Banner"), rec.Body)
	}
}

type Job interface{ Do(n int) int }

type JobFunc func(n int) int

func (f JobFunc) Do(n int) int { return f(n) }

func Try(j Job) { fmt.Println(j.Do(3)) }

type times struct{ factor int } // want `times and plusOne only carry Do; use JobFunc \(singlemethod/adapter\)`

func (t times) Do(n int) int { return n * t.factor }

type plusOne struct{ inner Job }

func (p plusOne) Do(n int) int { return p.inner.Do(n) + 1 }

var triple = times{3}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type traced struct{ r *strings.Reader } // want `traced only carries Read; use readerFunc \(`

func (t traced) Read(p []byte) (int, error) {
	fmt.Println("left:", t.r.Len())
	return t.r.Read(p)
}

type Codec[T any] interface{ Encode(v T) string }

type CodecFunc[T any] func(v T) string

func (f CodecFunc[T]) Encode(v T) string { return f(v) }

type quoted struct{} // want `quoted only carries Encode; use CodecFunc\[string\]`

func (quoted) Encode(s string) string { return "<" + s + ">" }

func Quoted() Codec[string] { return quoted{} }

type clamp struct{ most int } // want `clamp and negated only carry Do`

func (c clamp) Do(n int) int {
	return min(n, c.most)
}

// negated turns the sign round.
type negated struct{}

func (negated) Do(n int) int { return -n }

var negate = negated{}

func variables() {
	low, times := clamp{2}, 2
	for range times {
		Try(low)
	}
	Try(negate)
}

func Run() {
	handlers()
	variables()
	Try(times{2})
	Try(plusOne{triple})
	fmt.Println(triple.Do(1))
	fmt.Println(io.ReadAll(traced{strings.NewReader("abc")}))
	fmt.Println(Quoted().Encode("q"))
}
