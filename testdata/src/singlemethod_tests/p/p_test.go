package p

import "testing"

type fake struct{}

func (fake) name() string { return "fake" }

func TestShow(*testing.T) {
	show(fake{})
	show(fixed{"test"})
}
