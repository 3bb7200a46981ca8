// Package transport plays a slow exchange with another process, without a socket.
package transport

import (
	"net/http"
	"time"
)

type RoundTripper struct{}

func (*RoundTripper) RoundTrip(*http.Request) (*http.Response, error) {
	time.Sleep(20 * time.Millisecond)
	return &http.Response{StatusCode: http.StatusOK, Body: http.NoBody}, nil
}
