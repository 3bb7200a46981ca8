package kept

import "fmt"

type server struct {
	port    int
	headers map[string]string
}

type serverOption interface{ applyTo(*server) } // declined `functional option`

type port struct{ n int } // declined `functional option`

func (p port) applyTo(s *server) { s.port = p.n }

type tweak interface{ change(*server) } // declined `functional option`

type header struct{ key string }

func (h header) change(s *server) { s.headers[h.key] = "" }

func headed(key string) tweak { return header{key} }

func build(o serverOption, tweaks ...tweak) server {
	s := server{headers: map[string]string{}}
	o.applyTo(&s)
	for _, t := range tweaks {
		t.change(&s)
	}
	return s
}

func options() { fmt.Println(build(port{80}, headed("a"))) }
