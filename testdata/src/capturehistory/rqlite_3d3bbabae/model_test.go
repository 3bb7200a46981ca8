// Goroutines started in a loop all assign the test's err.
package model

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
)

type kiosk struct{ *httptest.Server }

func newKiosk() *kiosk {
	return &kiosk{httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, "ok")
	}))}
}

func (k *kiosk) order(item string) (string, error) { return postOrder(k.URL, item) }

func postOrder(url, item string) (string, error) {
	resp, err := http.Post(url, "text/plain", strings.NewReader(item))
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	return string(reply), err
}

func TestManyOrders(t *testing.T) {
	k := newKiosk()
	defer k.Close()

	_, err := k.order("menu")
	if err != nil {
		t.Fatalf("first order: %v", err)
	}

	var wg sync.WaitGroup
	for i := 0; i < 8; i++ {
		wg.Add(1)
		go func() {
			defer wg.Done()
			_, err = k.order("tea") //-
			//+ reply, err := postOrder(k.URL, "tea")
			if err != nil {
				t.Errorf("order: %v", err) //-
				//+ t.Errorf("order: %v %s", err, reply)
			}
		}()
	}
	wg.Wait()

	last, err := k.order("bill")
	if err != nil || last != "ok" {
		t.Fatalf("got %q, error %v", last, err)
	}
}
