//go:build driver

package model

import "testing"

type fake struct{}

func (fake) HeadOffice() (string, error) { return "north", nil }

func (fake) Phone(addr string) (string, error) { return "phone of " + addr, nil }

func TestRun(t *testing.T) {
	s := &service{fake{}, fake{}}
	found, err := s.contacts([]*branch{{"1", "north"}, {"2", "south"}, {"3", "east"}})
	if err != nil || len(found) != 3 {
		t.Fatalf("got %v, error %v", found, err)
	}
}
