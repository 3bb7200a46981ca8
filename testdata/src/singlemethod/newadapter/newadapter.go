package newadapter

import (
	"fmt"
	"io"
	"net/http"
	"strings"
)

type (
	// upper shouts.
	upper struct{ w io.Writer } // want `upper and silent only carry Write; declare the adapter writerFunc and use a func \(singlemethod/new-adapter\)`

	unrelated int
)

func (u upper) Write(p []byte) (int, error) { return u.w.Write([]byte(strings.ToUpper(string(p)))) }

type silent struct{}

func (silent) Write(p []byte) (int, error) { return len(p) / 2, nil }

type canned struct { // want `canned only carries RoundTrip; declare the adapter roundTripperFunc`
	status int
	body   string
}

func (c canned) RoundTrip(*http.Request) (*http.Response, error) {
	return &http.Response{StatusCode: c.status, Body: io.NopCloser(strings.NewReader(c.body))}, nil
}

type Logger = interface {
	Log(format string, args ...any)
}

type sink struct{ f func(string, ...any) } // want `sink only carries Log; declare the adapter logFunc`

func (s sink) Log(format string, args ...any) { s.f(format, args...) }

func greet(l Logger) { l.Log("hello %d\n", unrelated(1)) }

func Run() {
	var out strings.Builder
	fmt.Fprint(upper{&out}, "quiet")
	fmt.Fprint(silent{}, "loud")
	client := &http.Client{Transport: canned{status: 201, body: "made"}}
	response, _ := client.Get("stub://nowhere/")
	fmt.Println(out.String(), response.StatusCode)
	greet(sink{func(format string, args ...any) { fmt.Printf(format, args...) }})
}
