package fixed

import (
	"errors"
	"fmt"
	"io"
	"net/http/httptest"
	"strings"
)

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type broken struct{} // want `broken only carries Read; use readerFunc`

func (broken) Read([]byte) (int, error) { return 0, errors.New("the line is down") }

type indenter struct{ depth int } // want `indenter only carries indent; use a func`

func (in indenter) indent(s string) string { return strings.Repeat(" ", in.depth) + s }

type trimmer struct{ cutset string } // want `trimmer only carries apply; use a func`

func (t trimmer) apply(s string) string { return strings.Trim(s, t.cutset) }

func trimming(open, shut string) func(string) string {
	return trimmer{open + shut}.apply
}

func Run() {
	fmt.Println(report)
	composeGreetings()
	for _, path := range []string{"/robots.txt", "/shop", "/cafe"} {
		w := httptest.NewRecorder()
		Labelled("test", pages()).ServeHTTP(w, httptest.NewRequest("GET", path, nil))
		fmt.Println(w.Header().Get("Server"), w.Body)
	}
	_, err := io.Copy(io.Discard, broken{})
	fmt.Println(err, indenter{2}.indent("a"), trimming("<", ">")("<b>"))
}
