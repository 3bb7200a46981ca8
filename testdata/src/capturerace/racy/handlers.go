package racy

import (
	"net/http"
	"net/url"
	"sync"
	"time"
)

// hit sends h several requests at once, in a way that cannot be followed.
func hit(h http.Handler) {
	var wg sync.WaitGroup
	for _, w := range words {
		wg.Go(func() { h.ServeHTTP(nil, &http.Request{URL: &url.URL{Path: w}}) })
	}
	wg.Wait()
}

var idle http.Handler = http.HandlerFunc(func(http.ResponseWriter, *http.Request) { time.Sleep(time.Millisecond) })

func logged(next http.Handler) http.Handler { return next }

func wrapping(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next = logged(next) // want `every request writes the one next declared at line \d+; work on a copy`
		next.ServeHTTP(w, r)
	})
}

func MiddlewareWrapsEachTime() { hit([]http.Handler{wrapping(idle)}[0]) }

func Route() {
	mux, paths := http.NewServeMux(), map[string]bool{}
	note := func(path string) { paths[path] = true } // want `every request writes the one paths`
	serve := func(_ http.ResponseWriter, r *http.Request) { note(r.URL.Path) }
	mux.HandleFunc("/", serve)
	hit(http.HandlerFunc(serve))
}

func counter() func() int {
	n := 0
	return func() int {
		n++ // want `every call of the returned func writes the one n`
		return n
	}
}

func ReturnedFunc() {
	next := counter()
	var wg sync.WaitGroup
	for range words {
		wg.Go(func() { use(next()) })
	}
	wg.Wait()
}

type exchange struct {
	Writer  http.ResponseWriter
	Request *http.Request
}

type router struct{ route func(*exchange) }

func (rt *router) ServeHTTP(w http.ResponseWriter, r *http.Request) { rt.route(&exchange{w, r}) }

func HandlerOfAnyFramework() {
	seen := 0
	hit(&router{route: func(*exchange) { seen++ }}) // want `every request writes the one seen`
}
