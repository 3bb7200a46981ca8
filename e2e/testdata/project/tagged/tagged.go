// Package tagged has an interface that another build implements too.
package tagged

type opener interface{ open() string }

type local struct{}

func (local) open() string { return "local" }

func use(o opener) string { return o.open() }

// Local opens the local one.
func Local() string { return use(local{}) }
