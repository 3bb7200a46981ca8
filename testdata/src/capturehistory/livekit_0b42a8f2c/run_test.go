//go:build driver

package model

import (
	"net/http"
	"testing"
)

func TestRun(t *testing.T) {
	k := &Kiosk{
		hosts: []string{"127.0.0.1:0", "127.0.0.1:0", "127.0.0.1:0"},
		web:   &http.Server{Handler: http.NotFoundHandler()},
		quit:  make(chan struct{}),
	}
	k.Stop()
	if err := k.Start(); err != nil {
		t.Fatal(err)
	}
}
