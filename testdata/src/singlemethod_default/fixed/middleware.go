// Package fixed holds the shapes in which a func reads better than the type.
package fixed

import "net/http"

// labelled is an http.Handler that names the server.
type labelled struct { // want `labelled only carries ServeHTTP; use http.HandlerFunc`
	label string
	next  http.Handler
}

func (l *labelled) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Server", l.label)
	l.next.ServeHTTP(w, r)
}

func Labelled(label string, next http.Handler) http.Handler { return &labelled{label, next} }
