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

type filter struct{ matches func(string) bool }

func compile(want string) filter {
	hit := want != ""
	if !hit {
		return filter{}
	}
	return filter{func(word string) bool {
		hit = word == want // want `every call of the func writes the one hit declared at line \d+; declare it inside the func`
		use(hit)
		return hit
	}}
}

func ReturnedFuncKeepsScratch() {
	filters := []filter{compile("x")}
	forEach(4, func(i int) { use(filters[0].matches(words[i])) })
}
