package fixed

import (
	"fmt"
	"net/http"
)

// robots implements http.Handler and turns crawlers away.
type robots struct{} // want `robots and notice only carry ServeHTTP`

func (robots) ServeHTTP(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "Disallow: /") }

// notice is a struct that shows its text.
type notice struct{ text string }

func (n notice) ServeHTTP(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "Note: ", n.text) }

func pages() *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("/robots.txt", robots{})
	mux.Handle("/shop", notice{"closed"})
	mux.Handle("/cafe", notice{"open"})
	return mux
}
