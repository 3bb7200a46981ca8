//go:build driver

package model

import (
	"sync"
	"testing"
)

func TestRun(t *testing.T) {
	names := []string{"barn", "shed", "garage"}
	house := &Building{Name: "house"}
	for _, name := range names {
		house.Wings = append(house.Wings, &Wing{annexes: []*Building{{Name: name}}})
	}
	var seen sync.Map
	SurveyAll(t.Context(), house, func(name string) { seen.Store(name, true) })
	for _, name := range names {
		if _, ok := seen.Load(name); !ok {
			t.Errorf("the %s was not surveyed", name)
		}
	}
}
