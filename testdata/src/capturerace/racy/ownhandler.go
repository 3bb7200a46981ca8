package racy

import "net/http"

func checking(first string, next http.Handler) (http.HandlerFunc, error) {
	err := check(first)
	if err != nil {
		return nil, err
	}
	return func(w http.ResponseWriter, r *http.Request) {
		if err = check(r.URL.Path); err == nil { // want `every request writes the one err declared at line \d+; declare it inside the func`
			next.ServeHTTP(w, r)
		}
	}, nil
}

func HandlerScratch() {
	h, _ := checking("1", idle)
	hit(h)
}
