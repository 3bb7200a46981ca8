//go:build driver

package model

import "testing"

func TestRun(t *testing.T) {
	p := &params{
		readTitles: func(v *volume) ([]string, error) { return []string{v.name}, nil },
		isDraft:    func(string) bool { return false },
	}
	_, pages, _, err := catalogue(p, []*volume{{"a", 1}, {"b", 10}, {"c", 100}})
	if err != nil || pages != 111 {
		t.Fatalf("got %d pages, error %v", pages, err)
	}
}
