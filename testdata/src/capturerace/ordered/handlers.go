package ordered

import (
	"net/http"
	"sync"
	"sync/atomic"
)

func hit(h http.Handler) {
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() { h.ServeHTTP(nil, &http.Request{Method: "GET"}) })
	}
	wg.Wait()
}

func GuardedHandler() {
	var (
		mu     sync.Mutex
		once   sync.Once
		a      int
		b      int64
		method string
	)
	hit(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		atomic.AddInt64(&b, 1)
		once.Do(func() { method = r.Method })
		mu.Lock()
		defer mu.Unlock()
		a++
	}))
	use(method)
}

var wrap = func(h http.Handler) http.Handler { return h }

func VariableOfOneRequest() {
	hit(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		reached := false
		wrap(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached = true })).ServeHTTP(w, r)
		use(reached)
	}))
}

func AwaitsOneRequest() {
	method, done := "", make(chan bool)
	h := wrap(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		method = r.Method
		close(done)
	}))
	go h.ServeHTTP(nil, &http.Request{Method: "GET"})
	<-done
	use(method)
}

func counter() func() int {
	n := 0
	return func() int {
		n++
		return n
	}
}

func CounterForEach() {
	var wg sync.WaitGroup
	for range words {
		next := counter()
		wg.Go(func() { use(next() + next()) })
	}
	wg.Wait()
}

type ProxyRequest struct{ target string }

func connect(request *ProxyRequest) http.Handler {
	target := request.target
	return http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { target += r.Method })
}

func HandlerIsMadeForTheRequest() {
	connect(new(ProxyRequest)).ServeHTTP(nil, new(http.Request))
}

type exchange struct {
	in     *http.Request
	method string
}

func adapt(e *exchange) {
	wrap(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { e.method = r.Method })).ServeHTTP(nil, e.in)
}

func HandlerIsServedWhereItIsMade() { adapt(&exchange{in: new(http.Request)}) }

type webContext struct {
	w http.ResponseWriter
	r *http.Request
}

func (c *webContext) Request() *http.Request        { return c.r }
func (c *webContext) Response() http.ResponseWriter { return c.w }

func bridge(c *webContext) {
	c.serve(func(_ http.ResponseWriter, r *http.Request) { c.r = r })
}

func (c *webContext) serve(h http.HandlerFunc) { wrap(h).ServeHTTP(c.w, c.r) }

func ContextIsOfOneRequest() {
	hit(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { bridge(&webContext{w, r}) }))
}

func methodInto(method *string) http.Handler {
	return http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { *method = r.Method })
}

func ValueOfTheOneRequest() {
	var method string
	methodInto(&method).ServeHTTP(nil, new(http.Request))
}
